"""The link that the course keeps coming back to. Rates are in Mb/s."""

from ..items import OnOff

LINK = 10_000
VIDEO = OnOff(q=0.3, s=4, name="video")
BACKUP = OnOff(q=0.005, s=1_000, name="backup")
