"""The XML namespaces of METS and XLink, which the readers of other formats need too."""

METS = "http://www.loc.gov/METS/"
M = f"{{{METS}}}"
"""What lxml puts before the name of a METS element, as in `f"{M}dmdSec"`."""
XLINK = "http://www.w3.org/1999/xlink"
XLINK_HREF = f"{{{XLINK}}}href"
PREFIXES = {"m": METS, "xlink": XLINK}
"""The namespace prefixes for XPath expressions."""
