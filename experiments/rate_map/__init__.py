"""Ours: the rate of ill-conditioning that the law predicts for every shape, beside the measured one."""
