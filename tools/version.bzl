"""The version of rtshim."""

VERSION = "0.1.0"
