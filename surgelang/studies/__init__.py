"""Studies that run a plant many times: sizing, stability, sweeps and calibration."""
