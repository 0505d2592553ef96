"""Pick: the axis of the surface that one triangle of a mesh belongs to.

`mesh_features.MeshFeatures` is the entry point, and `surface_axis` decides between the fits.
docs/contributing/pick.md explains the method. These terms are used throughout the folder:

facet
    A flat piece of the mesh, however many triangles it has.
seed
    The facet that was picked. In a `Neighborhood` it has the number 0.
shell
    The facets that can be reached from each other without crossing a steep edge.
azimuth, ρ, h
    Cylindrical coordinates about an axis: the angle around it, the distance from it, and the
    height along it.
profile
    The curve in the plane of ρ and h that gives a round surface when it is rotated about the axis.
ring
    The vertices or facets on one short piece of the profile, all around the axis.
skew
    The part of a unit normal that points around the axis. It is 0 on a round surface.
residual
    The distance of a vertex from a fitted surface.
deviation
    The standard deviation of a fitted axis, in radians.
"""
