
reference_level_name: ground
levels:
  ground:
    fiducials: [[0, 0, a], [100, 0, b]]
    floors: [{vertices: [0, 1, 2, 3]}, {vertices: [1, 4, 5, 2]}]
    holes: [{vertices: [6, 7, 10, 9]}]
    measurements: [[0, 4, {distance: [3, 10]}]]
    Walls: [[9, 10, {}]]
    vertices: [[0, 0, 0, ""], [50, 0, 0, ""], [50, -100, 0, ""], [0, -100, 0, ""], [100, 0, 0, ""], [100, -100, 0, ""],
               [40, -30, 0, ""], [60, -30, 0, ""], [0, 0, 0, ""], [40.5, -59.5, 0, ""], [59.5, -59.5, 0, ""],
               [10, -50, 0, dock], [20, -20, 0, dock]]
