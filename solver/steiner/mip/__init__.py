"""Building blocks for models on SCIP. `runner` and `lazy` import PySCIPOpt, so import them only where it is needed."""
