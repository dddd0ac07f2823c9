"""The namespaces of METS and XLink, which readers of other formats meet too."""

METS = "http://www.loc.gov/METS/"
M = f"{{{METS}}}"
XLINK = "http://www.w3.org/1999/xlink"
XLINK_HREF = f"{{{XLINK}}}href"
PREFIXES = {"m": METS, "xlink": XLINK}
"""For XPath."""
