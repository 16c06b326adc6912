P = dict(removed=12, longest=10, tails=0.1, turn=0.05, rewires=10, force_spoke=0, everywhere=0.02, near=20, same=0.1, spare=0.1,
  gain=0.3, aim=0.4, hot=1.2, cold=0.02, warm=0.3, kid=25, init=.3, div=.1, pop=50, breed_from=1400, hot_scale=.04, least=1e-3, cap=3, rough=0)
