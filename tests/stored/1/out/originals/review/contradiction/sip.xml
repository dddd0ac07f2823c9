<?xml version="1.0" encoding="UTF-8"?>
<mets:mets xmlns:mets="http://www.loc.gov/METS/" xmlns:mods="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink">
  <mets:dmdSec ID="DMD">
    <mets:mdWrap MDTYPE="MODS">
      <mets:xmlData>
        <mods:mods>
          <mods:titleInfo><mods:title>Sagen vom Tharandter Wald</mods:title></mods:titleInfo>
          <mods:identifier type="kxp-ppn">990000079</mods:identifier>
          <mods:accessCondition type="use and reproduction" xlink:href="https://creativecommons.org/publicdomain/mark/1.0/">Public Domain Mark 1.0</mods:accessCondition>
        </mods:mods>
      </mets:xmlData>
    </mets:mdWrap>
  </mets:dmdSec>
  <mets:amdSec>
    <mets:techMD ID="ARCHIVE">
      <mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="ARCHIVE" MIMETYPE="text/xml">
        <mets:xmlData>
          <archive:record xmlns:archive="http://slub-dresden.de/slubarchiv" version="v2017.1">
            <archive:exportToArchiveDate>2026-01-05T10:00:00+01:00</archive:exportToArchiveDate>
            <archive:externalId>demo-7</archive:externalId>
            <archive:externalWorkflow>kitodo</archive:externalWorkflow>
            <archive:hasConservationReason>false</archive:hasConservationReason>
            <archive:archivalValueDescription>Beispiel</archive:archivalValueDescription>
          </archive:record>
        </mets:xmlData>
      </mets:mdWrap>
    </mets:techMD>
  </mets:amdSec>
  <mets:fileSec>
    <mets:fileGrp USE="LZA">
      <mets:file ID="FILE_1" MIMETYPE="text/plain" SIZE="48" CHECKSUMTYPE="MD5" CHECKSUM="edf635404b764cffc7d9fa3ed2f2a723">
        <mets:FLocat LOCTYPE="URL" xlink:href="file://data/0001.txt"/>
      </mets:file>
      <mets:file ID="FILE_2" MIMETYPE="text/plain" SIZE="48" CHECKSUMTYPE="MD5" CHECKSUM="65c1698dbfc00ec06bcc74e64416f361">
        <mets:FLocat LOCTYPE="URL" xlink:href="file://data/0002.txt"/>
      </mets:file>
    </mets:fileGrp>
  </mets:fileSec>
  <mets:structMap TYPE="LOGICAL">
    <mets:div TYPE="monograph" DMDID="DMD"/>
  </mets:structMap>
</mets:mets>
