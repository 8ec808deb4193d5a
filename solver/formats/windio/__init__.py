"""The plant files of IEA Wind's windIO, versions 1 and 2."""
