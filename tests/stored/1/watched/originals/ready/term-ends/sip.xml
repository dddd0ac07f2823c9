<?xml version="1.0" encoding="UTF-8"?>
<!-- Größe: the producer's own comment -->
<mets:mets xmlns:mets="http://www.loc.gov/METS/"   xmlns:xlink='http://www.w3.org/1999/xlink'>
  
  <mets:dmdSec ID="DMD"><mets:mdWrap MDTYPE="MODS"><mets:xmlData><mods:mods xmlns:mods="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink"><mods:titleInfo><mods:title>Chronik von Term-Ends</mods:title></mods:titleInfo><mods:name type="personal"><mods:namePart>Haubold, Erdmuthe</mods:namePart><mods:namePart type="date">1880-1949</mods:namePart><mods:role><mods:roleTerm type="code">aut</mods:roleTerm></mods:role></mods:name><mods:originInfo><mods:dateIssued >1920</mods:dateIssued></mods:originInfo></mods:mods></mets:xmlData></mets:mdWrap></mets:dmdSec>
  <mets:amdSec>
    <mets:techMD ID="ARCHIVE"><mets:mdWrap MDTYPE="OTHER"><mets:xmlData><record xmlns="http://slub-dresden.de/slubarchiv"><exportToArchiveDate>2026-01-05T10:00:00</exportToArchiveDate><externalId>term-ends</externalId><externalWorkflow>kitodo</externalWorkflow><hasConservationReason>false</hasConservationReason><archivalValueDescription>Test</archivalValueDescription></record></mets:xmlData></mets:mdWrap></mets:techMD>
    
  </mets:amdSec>
  <mets:fileSec>
    <mets:fileGrp USE="LZA">
      <mets:file ID="Ff9a519c3d65fa7d654a831fbbcd881ff" CHECKSUMTYPE="MD5" CHECKSUM="dce096a8f2a6662328ef3cce66038fc4" ><mets:FLocat LOCTYPE="URL" xlink:href="file://data/0001.tif"/></mets:file>
      <mets:file ID="Fc51d6fdfa132c4b80743e9cf95fd754e" CHECKSUMTYPE="MD5" CHECKSUM="60b764dc6c15be52deb429297a5124dc" ><mets:FLocat LOCTYPE="URL" xlink:href="file://data/0002.tif"/></mets:file>
    </mets:fileGrp>
  </mets:fileSec>
  <mets:structMap TYPE="LOGICAL"><mets:div TYPE="monograph" DMDID="DMD"></mets:div></mets:structMap>
</mets:mets>
