"""The tuned numbers of flattening a mesh, step by step. Lengths are in cells, angles in radians."""

import math

# Planes and creases
WELD = 1e-6  # Vertices nearer than this share of the mesh's size are one, as where a file format split them.
COPLANAR = math.radians(1)  # Faces that bend less are one plane.
LEAST_PLANE = 0.08  # The side of the smallest plane that is taken for a wall, a roof or a sill.
BEVEL_WIDTH, BEVEL_DEPTH = 0.05, 0.03  # The most that a bevel's face is wide, and lies behind its plane.
BEVEL_ANGLE = math.radians(60)  # The most that it leans against that plane: a chamfer has 45 degrees.
BEVEL_RATIO = 3  # Its plane is at least so many times as wide, which tells it from a facet of a curve.
CREASE = math.radians(50)  # A sharper edge hides a cut.
ROUNDED = 0.35  # The share of each bend that is still seen after subdivision.
HIP, HIP_SKEW = math.radians(5), math.radians(20)  # Roofs that bend and face so far apart keep their own up.
LEAST_ROOF = 0.15  # The side of the smallest plane that does so.
GAP = 0.004  # Regions are joined over a crease if their borders then lie this near.

# Clusters
CLUSTERS = 2500  # About how many a dense, flat mesh gets. They bound the time that choosing cuts takes.
MOST_BEND = 0.2  # How far a cluster's normals may spread, as it is flattened by projection.
FINEST = 24  # How many times smaller than usual a bent cluster may get.
SLIVER = 0.2  # A smaller share of a box seeds no cluster of its own.
BOX_SAMPLES = 64  # Faces from which a box's shape is told.

# Directions
SMOOTHING = 0.12  # Smaller bumps do not turn the picture.
GENTLE, STEEP = 0.3, 0.75  # Sines of the slopes between which uphill takes over from a region's own way up.
ROOF = 0.08  # The sine of the mean slope from which a region has a way up.
FLOOR_WEIGHT = 0.1  # Of a floor's direction against a wall's, so that walls stay level where they meet.
AGREEING_EDGE = 0.8  # The cosine of four times the angle within which a floor's edges settle its rows.
SQUARE_RIM = 0.3  # If its edges agree less, a floor's rows follow the object's X axis.
LIMB = 4.0  # How far the direction of a limb outweighs that of gravity.

# Cuts
MOST_SCALE = 0.5  # The logarithm of the change of scale within a chart that may turn.
MOST_SHEAR = 0.2  # The mean slope of the potential, in a chart that may not.
CUT_WIDTH = 0.03  # A cut must mend more area than a strip of this width along it.
HIDDEN = 0.15  # What a cut costs along a crease, where 1 is its cost on a flat face.
ROUNDS = 80  # At most, each of which cuts to every peak of distortion.
CONFORMAL = (
    0.4  # The share of the remaining distortion that is taken as a change of size, and not as stretch.
)

# The overlap at cuts
OPEN_GAP = 0.01  # An edge whose two sides lie further apart on the chart is a cut.
STRAIGHTENING = 0.3  # The reach over which a cut's zigzag is smoothed, as a share of the band's width.
