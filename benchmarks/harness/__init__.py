"""What the benchmark scripts share: cases, isolated runs that resume, independent checks, tables and charts."""
