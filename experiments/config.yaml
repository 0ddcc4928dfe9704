# The parameters of the figures. Each section belongs to the folder of the same name, and its keys are the
# arguments of the function in that folder's compute.py. Only `shards` is not: it is the number of jobs among
# which a map is divided. The folder's ranges.py says what each key may be.
# Times are for one core.

spectra:
  N: 128
  # [p, q]: our choice, as the preprint does not give its own. The time grows as max(p, q)^3.
  blocks: [[64, 32], [48, 96], [104, 72]]

condition_map:  # N and shards are also those of its proof and of reference_map
  N: 256               # two minutes, growing as N^4; the proof takes one, growing as N^4.5
  threshold: 1e13      # entries above this in double precision are recomputed with mpmath
  digits: 70           # the working precision that is tried first. Past 700, the time grows as digits^1.4
  correct_digits: 12   # it is raised until this many are correct
  shards: 8

hadamard_spectra:
  sizes: [128, 512]  # the time grows as N^3: half a minute at 4096
  modes: 24

separation:  # the time grows as max(p, q)^3, and the memory as its square
  N: 2000
  p: 1000
  q: 500

agreement:  # the block whose errors are shown mode by mode. The time grows as pq, and faster past q = 2500
  N: 256
  p: 128
  q: 96

large_map:
  N: 1024  # under a second, growing as N^3. The memory is about 64 N^2 bytes
  shards: 4

rate:  # the time grows as shapes times the largest size
  sizes: [200, 2000, 20000, 200000, 2000000]
  shapes: 20  # p/N = q/N runs over the multiples of 1/shapes

plunge_width:
  max_power: 20  # N = 2^5 ... 2^max_power, with p = N/2 and q = N/4. Each further power doubles the time
  tolerances: [1e-3, 1e-6, 1e-9, 1e-12, 1e-15]

extension:
  frequencies: [10, 40, 80]  # Omega in exp(t) cos(Omega t^2)
  max_terms: 400
  rtol: 1e-14

law:  # this block times each scale
  N: 128
  p: 48
  q: 32
  scales: [1, 2, 4, 8, 16, 32, 64]  # the time grows as the square of the largest

rate_map:  # ten seconds, growing as N times shapes^2
  N: 20000     # at which the whole square is measured
  shapes: 160  # p/N and q/N run over the multiples of 1/shapes
  sizes: [200, 2000, 20000, 200000, 2000000]

concentration:
  M: 256  # seven seconds in mpmath, growing as M^3
  NW: 32

closed_form:
  N: 256          # two seconds, growing as N^2
  samples: 600    # random blocks beyond the map
  longest: 1e5    # their sides stay below twice this
