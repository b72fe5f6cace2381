{ global: rtshim_*; local: *; };
