# Used only with `--software-deployment-method conda`. vlfwf itself comes from the workflow's folder.
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11
  - pip
  - pip: [gmpy2, libdlf, matplotlib, netCDF4, pydantic, PyYAML, scipy, xarray, PyIRI==0.1.7, ppigrf, pymsis]
