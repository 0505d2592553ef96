"""Modifiers, constraints, drivers and instancers that may or may not spoil an action.

Each function takes a mesh object, and another object that it may refer to.
"""

import bpy

from tests.support import constrain, cube


def modify(obj, kind, **values):
    modifier = obj.modifiers.new(kind.title(), kind)
    for key, value in values.items():
        setattr(modifier, key, value)
    return modifier


def drive_by_location(owner, path, target, expression="0.2 * x", index=-1):
    """Drive a property by the X location of the target in world space."""
    driver = owner.driver_add(path, index).driver
    variable = driver.variables.new()
    variable.name, variable.type = "x", "TRANSFORMS"
    variable.targets[0].id = target
    driver.expression = expression


def collection_of(*objects):
    collection = bpy.data.collections.new("Kit")
    for obj in objects:
        collection.objects.link(obj)
    return collection


def add_nodes(obj, kind, output, **inputs):
    """Add Geometry Nodes that join the output of one node to the object's own mesh."""
    tree = bpy.data.node_groups.new("Nodes", "GeometryNodeTree")
    for direction in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=direction, socket_type="NodeSocketGeometry")
    node, join = tree.nodes.new(kind), tree.nodes.new("GeometryNodeJoinGeometry")
    for name, value in inputs.items():
        node.inputs[name.replace("_", " ")].default_value = value
    tree.links.new(tree.nodes.new("NodeGroupInput").outputs[0], join.inputs[0])
    tree.links.new(node.outputs[output], join.inputs[0])
    tree.links.new(join.outputs[0], tree.nodes.new("NodeGroupOutput").inputs[0])
    modify(obj, "NODES", node_group=tree)
    return node


def subdivision(obj, _other):
    modify(obj, "SUBSURF", levels=1)


def solidify(obj, _other):
    modify(obj, "SOLIDIFY", thickness=0.2)


def mirror(obj, _other):
    modify(obj, "MIRROR")


def mirror_object(obj, other):
    modify(obj, "MIRROR", mirror_object=other)


def array(obj, _other):
    modify(obj, "ARRAY")


def array_offset(obj, other):
    modify(obj, "ARRAY", use_relative_offset=False, use_object_offset=True, offset_object=other)


def subdivided_array(obj, other):
    array_offset(obj, other)
    subdivision(obj, other)


def hook(obj, other):
    modify(obj, "HOOK", object=other).vertex_indices_set([0, 1])


def twist_about_object(obj, other):
    modify(obj, "SIMPLE_DEFORM", origin=other)


def global_displacement(obj, _other):
    modify(obj, "DISPLACE", direction="X", space="GLOBAL")


def relative_object_info(obj, other):
    add_nodes(obj, "GeometryNodeObjectInfo", "Geometry", Object=other).transform_space = "RELATIVE"


def original_object_info(obj, other):
    add_nodes(obj, "GeometryNodeObjectInfo", "Geometry", Object=other, As_Instance=True)


def object_input(obj, other):
    """The object comes from the modifier's input, and only its location is read."""
    point = add_nodes(obj, "GeometryNodeMeshLine", "Mesh", Count=2)
    modifier = obj.modifiers[-1]
    tree = modifier.node_group
    socket = tree.interface.new_socket("Target", socket_type="NodeSocketObject")
    info = tree.nodes.new("GeometryNodeObjectInfo")
    tree.links.new(tree.nodes["Group Input"].outputs["Target"], info.inputs["Object"])
    tree.links.new(info.outputs["Location"], point.inputs["Start Location"])
    if hasattr(modifier, "properties"):
        getattr(modifier.properties.inputs, socket.identifier).value = other
    else:
        modifier[socket.identifier] = other
    obj.update_tag()


def self_object(obj, _other):
    point = add_nodes(obj, "GeometryNodeMeshLine", "Mesh", Count=2)
    tree = obj.modifiers[-1].node_group
    info = tree.nodes.new("GeometryNodeObjectInfo")
    tree.links.new(tree.nodes.new("GeometryNodeSelfObject").outputs[0], info.inputs["Object"])
    tree.links.new(info.outputs["Location"], point.inputs["Start Location"])


def collection_info(obj, other):
    add_nodes(obj, "GeometryNodeCollectionInfo", 0, Collection=collection_of(other))


def collection_info_at_origins(obj, other):
    values = {"Separate_Children": True, "Reset_Children": True}
    add_nodes(obj, "GeometryNodeCollectionInfo", 0, Collection=collection_of(other), **values)


def particles(obj, other):
    settings = modify(obj, "PARTICLE_SYSTEM").particle_system.settings
    settings.type, settings.count = "HAIR", 4
    settings.render_type, settings.instance_object = "OBJECT", other
    settings.particle_size = 0.2


def vertex_instances(obj, _other):
    obj.instance_type = "VERTS"
    cube("Bead", parent=obj, scale=(0.2, 0.3, 0.4))


def driven_shape_key(obj, other):
    obj.data = obj.data.copy()
    if obj.data.shape_keys is None:
        obj.shape_key_add()
    key = obj.shape_key_add(from_mix=False)
    key.data[0].co.z += 2
    key.slider_min, key.slider_max = -10, 10
    drive_by_location(key, "value", other)


def driven_modifier(obj, other):
    drive_by_location(modify(obj, "DISPLACE"), "strength", other)


def driven_delta(obj, other):
    drive_by_location(obj, "delta_location", other, index=2)


def driven_color(obj, other):
    drive_by_location(obj, "color", other, index=0)


def limit_location(obj, _other):
    constrain(obj, "LIMIT_LOCATION", use_max_x=True, max_x=0.5)


def wide_limit(obj, _other):
    constrain(obj, "LIMIT_LOCATION", use_max_x=True, max_x=1e4)


def copy_location(obj, other):
    constrain(obj, "COPY_LOCATION", target=other)


def copy_rotation(obj, other):
    constrain(obj, "COPY_ROTATION", target=other)


def damped_track(obj, other):
    constrain(obj, "DAMPED_TRACK", target=other)


def limit_distance(obj, other):
    constrain(obj, "LIMIT_DISTANCE", target=other, distance=2)


def disabled_constraint(obj, other):
    constrain(obj, "COPY_TRANSFORMS", target=other, enabled=False)


COMPLICATIONS = [
    subdivision,
    solidify,
    mirror,
    mirror_object,
    array,
    array_offset,
    subdivided_array,
    hook,
    twist_about_object,
    global_displacement,
    relative_object_info,
    original_object_info,
    object_input,
    self_object,
    collection_info,
    collection_info_at_origins,
    particles,
    vertex_instances,
    driven_shape_key,
    driven_modifier,
    driven_delta,
    driven_color,
    limit_location,
    wide_limit,
    copy_location,
    copy_rotation,
    damped_track,
    limit_distance,
    disabled_constraint,
]
