"""The interface in Simplified Chinese, by its English text."""

LABELS = {
    "3D Cursor": "3D 游标",
    "Active Element": "活动元素",
    "Add Hinge": "添加铰链",
    "Align": "对齐",
    "Align To": "对齐到",
    "Align to Axis": "对齐到轴",
    "Align to Picked Axis": "对齐到选取的轴",
    "Align to {target}": "对齐到 {target}",
    'Already touches "{name}"': "已接触“{name}”",
    "Angle": "角度",
    "Animate": "制作动画",
    "Apply To": "应用到",
    "Axis": "轴",
    "Axis Angle Tools": "轴角工具",
    "Axis Between Parts": "零件之间的轴",
    "Axis Preset": "轴预设",
    "Axis from Selection": "从选中项获取轴",
    "Axis from Two Poses": "从两个姿态获取轴",
    "Bake": "烘焙",
    "Bake Hinges": "烘焙铰链",
    "Bone to Axis": "骨骼到轴",
    "Bounding Box Center": "边界框中心",
    "Cancel": "取消",
    "Center of {name}": "{name}的中心",
    "Circle": "圆形",
    "Cone": "锥体",
    "Confirm": "确认",
    "Copies": "副本",
    "Copy as Python": "复制为 Python",
    "Couple": "联动",
    "Couple Hinges": "联动铰链",
    "Cursor": "游标",
    "Cursor to Axis": "游标到轴",
    "Custom": "自定义",
    "Custom Colors": "自定义颜色",
    "Cylinder": "柱体",
    "Dial": "转盘",
    "Ease In": "缓入",
    "Ease In and Out": "缓入缓出",
    "Ease Out": "缓出",
    "Easing": "缓动",
    "Edge": "边",
    "Edges and Faces": "边和面",
    "End": "结束",
    "Face Against Face": "面贴合面",
    "Face Level with Face": "面与面同向",
    "Face That Rotates": "要旋转的面",
    "Face to Reach": "目标面",
    "Finding its symmetry": "正在查找对称性",
    "Finding the contact": "正在查找接触点",
    "Finding the joint": "正在查找关节",
    "Finding the joints": "正在查找各关节",
    "Finding the part": "正在查找零件",
    "Flat Face": "平面",
    "Flip": "翻转",
    "Follow": "跟随",
    "Follow Active Object": "跟随活动物体",
    "Follows a deleted hinge": "跟随的铰链已删除",
    "For Object, Edit and Pose Mode": "用于物体、编辑和姿态模式",
    "Frame Start": "起始帧",
    "Full Turn": "整圈",
    "Gear Ratio from Teeth": "按齿数计算传动比",
    "Geometry": "几何数据",
    "Ghost": "虚影",
    "Global": "全局",
    "Highlight": "高亮",
    "Hinge": "铰链",
    "Hinge Assembly": "铰接装配体",
    "Hinge Limits": "铰链限制",
    "Include Children": "包含子物体",
    "Individual Origins": "各自的原点",
    "Keep Linked": "保持关联",
    "Keep Orientation": "保持朝向",
    "Limit Angle": "限制角度",
    "Line": "直线",
    "Linear": "线性",
    "Linked": "关联",
    "Local": "局部",
    "Local Axis": "局部轴",
    "Make Copies": "创建副本",
    "Make Single User": "使其独立化",
    "Matrix": "矩阵",
    "Max": "最大值",
    "Median Point": "质心点",
    "Min": "最小值",
    "Mode": "模式",
    "Move": "移动",
    "Name": "名称",
    "Navigate": "视图导航",
    "No Limits": "无限制",
    "No axis here": "此处没有轴",
    "None": "无",
    "Nothing is selected; select bones to rotate": "未选中任何内容；请选择要旋转的骨骼",
    "Nothing is selected; select elements to rotate": "未选中任何内容；请选择要旋转的元素",
    "Nothing is selected; select objects to rotate": "未选中任何内容；请选择要旋转的物体",
    "Nothing is selected; select points to rotate": "未选中任何内容；请选择要旋转的点",
    "Nothing is selected; select vertices to rotate": "未选中任何内容；请选择要旋转的顶点",
    "Object": "物体",
    "Objects": "物体",
    "Obstacle": "障碍",
    "Off by {amount}": "偏差 {amount}",
    "Only Selected": "仅选中",
    "Onto Line": "到直线上",
    "Onto Pivot": "到轴心",
    "Orientation": "坐标系",
    "Origin to Axis": "原点到轴",
    "Other Way Around": "反向绕行",
    "Pick": "选取",
    "Pick Angle": "选取角度",
    "Pick Axis": "选取轴",
    "Pick Edge, Face, Hole or Vertex": "选取边、面、孔或顶点",
    "Pick Pivot": "选取轴心",
    "Pick Symmetric Part": "选取对称零件",
    "Pick Target": "选取目标",
    "Pick Vertex or Center": "选取顶点或中心",
    "Pick and Turn": "选取并旋转",
    "Pivot": "轴心",
    "Place on Axis": "放置到轴上",
    "Point": "点",
    "Point That Rotates": "要旋转的点",
    "Point on Surface": "表面上的点",
    "Point to Face": "点到面",
    "Point to Point": "点到点",
    "Point to Reach": "目标点",
    "Precision": "精度",
    "Preview": "预览",
    "RPM": "转/分",
    "Ratio": "比率",
    "Recall Axis": "调用轴",
    "Remove Hinge Drive": "移除铰链驱动",
    "Remove Saved Axis": "移除已保存的轴",
    "Reverse": "反向",
    "Rim": "边缘",
    "Rotate": "旋转",
    "Rotate Axis Angle": "轴角旋转",
    "Round Part": "回转体零件",
    "Round Surface": "回转面",
    "Save Axis": "保存轴",
    "Save an Axis First": "请先保存一个轴",
    "Saved": "已保存",
    "Saved Axes": "已保存的轴",
    "Saved Axis": "已保存的轴",
    "Second Vertex": "第二个顶点",
    "Selected Bones": "选中的骨骼",
    "Selected Elements": "选中的元素",
    "Selected Objects": "选中的物体",
    "Selected Points": "选中的点",
    "Selected Vertices": "选中的顶点",
    "Selection": "选中项",
    "Show Axis": "显示轴",
    "Sidebar Tab": "侧栏选项卡",
    "Slide": "滑移",
    "Snap": "吸附",
    "Spin": "自转",
    "Spin Hinge": "铰链自转",
    "Surfaces Only": "仅表面",
    "Swing Hinge": "转动铰链",
    "Symmetry": "对称",
    "Symmetry of Part": "零件的对称性",
    "Target Direction": "目标方向",
    "Target Pivot": "目标轴心",
    "These settings give no axis": "这些设置无法确定轴",
    "This cannot be used; click to see why": "无法使用；单击查看原因",
    "This part has no axis of symmetry, or several alike": "此零件没有对称轴，或有多条相同的对称轴",
    "This works in Object Mode, Edit Mode and Pose Mode; switch to one of them": (
        "适用于物体模式、编辑模式和姿态模式；请切换到其中之一"
    ),
    "This works on objects and poses; switch to Object Mode or Pose Mode": (
        "适用于物体和姿态；请切换到物体模式或姿态模式"
    ),
    "This works on the active bone; click an armature in Object Mode": (
        "适用于活动骨骼；请在物体模式下单击一个骨架"
    ),
    "This works on whole objects; switch to Object Mode": "适用于整个物体；请切换到物体模式",
    "Thread": "螺纹",
    "Torus": "环体",
    "Two Parts": "两个零件",
    "Two Poses": "两个姿态",
    "Two Vertices": "两个顶点",
    "Type the angle": "输入角度",
    "Until Contact": "直到接触",
    'Until it touches "{name}"': "直到接触“{name}”",
    "Vertex": "顶点",
    "Vertices Only": "仅顶点",
    "View": "视图",
    "Whole Animation": "整段动画",
    "approx. ±{angle}": "约 ±{angle}",
    "radius {length}": "半径 {length}",
    "{low} to {high}": "{low} 至 {high}",
    "{order}-fold Symmetry": "{order} 重对称",
}

TOOLTIPS = {
    "A point on the axis, in world space": "轴上的一点（世界空间）",
    "Align to a line that you pick or type": "对齐到选取或输入的直线",
    "Align to the active axis in Saved Axes": "对齐到“已保存的轴”中的活动轴",
    "Align to the world's X axis": "对齐到世界的 X 轴",
    "Align to the world's Y axis": "对齐到世界的 Y 轴",
    "Align to the world's Z axis": "对齐到世界的 Z 轴",
    "Also copy the children of the selected objects": "同时复制选中物体的子级",
    "An object that the axis moves with": "轴随之移动的物体",
    "Another pick is running; finish it, or press Esc": "另一次选取正在进行；请先完成，或按 Esc",
    "Bake only the hinges of the selected objects, and not all hinges in the scene": (
        "仅烘焙选中物体的铰链，而不是场景中的所有铰链"
    ),
    "Change shared geometry once, and keep all objects that use it linked and where they are": (
        "只修改一次共用的几何数据，所有使用它的物体保持关联且位置不变"
    ),
    "Change the location and rotation of the objects": "更改物体的位置和旋转",
    "Click an edge, a face or a hole, then drag the dial or type an angle": (
        "单击边、面或孔，然后拖动转盘或输入角度"
    ),
    "Copy the rotation to the clipboard, as a 4x4 matrix in world space": (
        "将旋转以世界空间的 4x4 矩阵复制到剪贴板"
    ),
    "Count the teeth of the gears on the two hinges, and fill in their ratio": (
        "统计两个铰链上齿轮的齿数，并填入其比率"
    ),
    "Drag to rotate the selection around the axis": "拖动以绕轴旋转选中项",
    "Drag to swing the hinge of the selected part": "拖动以转动选中零件的铰链",
    "Draw the axis, the angle and a ghost of the result while this tab is open": (
        "此选项卡打开时，显示轴、角度和结果的虚影"
    ),
    "End slowly": "缓慢结束",
    "Find an axis or an angle, and align, copy, animate or hinge with it": (
        "查找轴或角度，并用它对齐、复制、制作动画或添加铰链"
    ),
    "Find the axis of the joint between two selected parts, from their shapes where they touch": (
        "根据接触处的形状，查找两个选中零件之间关节的轴"
    ),
    "Find the axis, angle and slide that take the selected part to its active copy": (
        "查找将选中零件移到其活动副本处的轴、角度和滑移"
    ),
    "Find the joints of the selected parts and put a hinge at each. The active part is the base": (
        "查找选中零件的关节，并在每个关节处添加铰链。活动零件为底座"
    ),
    "Give an object its own copy of shared geometry, so that other objects keep it": (
        "为物体单独复制一份共用的几何数据，使其他物体不受影响"
    ),
    "Go from the active object to the other one": "从活动物体到另一个物体",
    "How many new copies to make": "要新建的副本数量",
    "How the speed changes during the rotation": "旋转过程中速度的变化方式",
    "How to move the selection onto the target after rotating it": "旋转后如何将选中项移到目标上",
    "Insert keyframes that rotate the selected objects or bones over a range of frames": (
        "插入关键帧，使选中的物体或骨骼在一段帧范围内旋转"
    ),
    "Let the active hinge follow the other selected hinge by the ratio, as a gear does": (
        "使活动铰链像齿轮一样，按比率跟随另一个选中的铰链"
    ),
    "Let the active hinge rotate at a constant speed, without end": "使活动铰链以恒定速度不停旋转",
    "Let the copies share the mesh or other data of the original": (
        "使副本共用原物体的网格或其他数据"
    ),
    "Let the saved axis move with the active object": "使保存的轴随活动物体移动",
    "Make copies of the selected objects around the axis, such as a circle of bolts": (
        "绕轴创建选中物体的副本，例如一圈螺栓"
    ),
    "Measure the angle around the axis from one point or face to another, or to an obstacle": (
        "测量绕轴从一个点或面到另一个点、面或障碍的角度"
    ),
    "Move the 3D cursor to the pivot and point it along the axis, for use with Blender's tools": (
        "将 3D 游标移到轴心并使其沿轴指向，以供 Blender 的工具使用"
    ),
    "Move the active bone onto the axis, so that its Y rotation works as a hinge": (
        "将活动骨骼移到轴上，使其 Y 旋转起铰链的作用"
    ),
    "Move the copies around the axis without rotating them, like the cabins of a Ferris wheel": (
        "副本绕轴移动但自身不旋转，就像摩天轮的座舱"
    ),
    "Move the origins to the pivot, with a local axis along the axis. Nothing visible moves": (
        "将原点移到轴心，并使一个局部轴与轴重合。可见内容不会移动"
    ),
    "Move the pivot onto the target's pivot": "将轴心移到目标的轴心",
    "Move the shortest way onto the target's line": "沿最短路径移到目标的直线上",
    "Needs a hinge; click one, or click a part that is parented to one": (
        "需要铰链；请单击一个铰链，或单击以铰链为父级的零件"
    ),
    "Needs several parts; select them all, then Shift-click the base": (
        "需要多个零件；请全部选中，然后按住 Shift 单击底座"
    ),
    "Needs two hinges; click the one that drives, then Shift-click the one that follows": (
        "需要两个铰链；请单击主动铰链，然后按住 Shift 单击从动铰链"
    ),
    "Needs two objects; click a part, then Shift-click its copy": (
        "需要两个物体；请单击一个零件，然后按住 Shift 单击其副本"
    ),
    "Needs two objects; click a part, then Shift-click the part that it joins": (
        "需要两个物体；请单击一个零件，然后按住 Shift 单击与其相连的零件"
    ),
    "Nothing is selected; select what marks the axis": "未选中任何内容；请选择用于确定轴的内容",
    "Parent the selected objects to a new Empty on the axis. Its Z rotation swings them": (
        "在轴上新建空物体作为选中物体的父级。其 Z 旋转会带动它们"
    ),
    "Pick a face, then a face whose direction it should take": "选取一个面，再选取它应与之同向的面",
    "Pick a face, then the face that it should lie flat against": "选取一个面，再选取它应贴合的面",
    "Pick a hole, an edge or a face, and align the selection's axis to it": (
        "选取孔、边或面，并将选中项的轴与之对齐"
    ),
    "Pick a point, then a face whose plane it should rotate to": (
        "选取一个点，再选取一个面，使该点旋转到其平面上"
    ),
    "Pick a point, then the point that it should rotate to": "选取一个点，再选取它应旋转到的点",
    "Pick an axis, then rotate the selection around it with the pointer or by typing an angle": (
        "选取一个轴，然后用指针或输入角度绕其旋转选中项"
    ),
    "Pick an obstacle that the selection should stop at": "选取一个障碍，选中项碰到它时停止",
    "Pick the axis from an edge, a flat face, a hole, a shaft, a symmetric part or two vertices": (
        "从边、平面、孔、轴杆、对称零件或两个顶点选取轴"
    ),
    "Pick the axis under the pointer": "选取指针下的轴",
    "Pick the pivot from a vertex, or from the center of an edge, a face or a hole": (
        "从顶点，或从边、面或孔的中心选取轴心"
    ),
    "Point the axis along X, Y or Z of the chosen orientation": "使轴指向所选坐标系的 X、Y 或 Z",
    "Point the axis the opposite way along the target": "使轴沿目标指向相反方向",
    "Point the axis the opposite way, which reverses the rotation": (
        "使轴指向相反方向，旋转也随之反向"
    ),
    "Put the saved axis into the panel": "将已保存的轴填入面板",
    "Reach the same position by rotating the other way, such as -240° instead of 120°": (
        "反向旋转到同一位置，例如用 -240° 代替 120°"
    ),
    "Remove the saved axis from the list": "从列表中移除已保存的轴",
    "Replace the drives of hinges with keyframes, so that their motion can be exported": (
        "用关键帧替换铰链的驱动，以便导出其运动"
    ),
    "Rotate Back: rotate the selection by the opposite angle": "转回：按相反的角度旋转选中项",
    "Rotate and move the selection so that the axis lies along the target": (
        "旋转并移动选中项，使轴与目标重合"
    ),
    "Rotate around a point that you type or pick": "绕输入或选取的点旋转",
    "Rotate around the 3D cursor": "绕 3D 游标旋转",
    "Rotate around the active object, vertex, edge or face": "绕活动的物体、顶点、边或面旋转",
    "Rotate around the average of the selected origins or vertices": (
        "绕选中原点或顶点的平均位置旋转"
    ),
    "Rotate around the center of the box that holds the selected origins or vertices": (
        "绕选中原点或顶点的边界框中心旋转"
    ),
    "Rotate at a constant speed": "以恒定速度旋转",
    "Rotate each object, or each connected part of the selection, around its own center": (
        "使每个物体或选中项的每个相连部分绕自身中心旋转"
    ),
    "Rotate the objects' motion at every frame, and not only at the current frame": (
        "旋转物体在所有帧的运动，而不仅是当前帧"
    ),
    "Rotate the selection around the axis by the angle": "按该角度绕轴旋转选中项",
    "Rotate the selection without moving it": "只旋转选中项，不移动",
    "Rotate the vertices or other points, and keep the objects' transforms": (
        "旋转顶点或其他点，物体的变换保持不变"
    ),
    "Save the axis in the scene, so that you can recall it later": "将轴保存在场景中，以便日后调用",
    "Set or remove the limits of the active hinge": "设置或移除活动铰链的限制",
    "Show a dial that you can drag to rotate the selection or to swing its hinge": (
        "显示转盘，拖动它可旋转选中项或转动其铰链"
    ),
    "Show the axis under the pointer": "显示指针下的轴",
    "Space the copies evenly over 360°, instead of over the angle": (
        "在 360° 内而不是在该角度内均匀分布副本"
    ),
    "Start and end slowly": "缓慢开始并缓慢结束",
    "Start slowly": "缓慢开始",
    "Stop the active hinge from spinning or following, and leave it at its current angle": (
        "使活动铰链停止自转或跟随，并保持当前角度"
    ),
    "Stop the hinge at a lowest and a highest angle": "使铰链在最小和最大角度处停止",
    "Take the axis from the selected edges, circle, faces, symmetric part, bone or objects": (
        "从选中的边、圆、面、对称零件、骨骼或物体获取轴"
    ),
    "The angle to add to the hinge's angle": "要加到铰链角度上的角度",
    "The angle to rotate by, counterclockwise when the axis points at you": (
        "旋转的角度，轴指向你时为逆时针"
    ),
    "The axis is given in the 3D cursor's space": "轴以 3D 游标的空间给出",
    "The axis is given in the active object's space": "轴以活动物体的空间给出",
    "The axis is given in the scene's custom orientation": "轴以场景的自定义坐标系给出",
    "The axis is given in world space": "轴以世界空间给出",
    "The direction of the axis. Its length does not matter": "轴的方向。其长度无关紧要",
    "The direction of the target, in world space": "目标的方向（世界空间）",
    "The distance to move along the axis while rotating, as a screw does": (
        "旋转时像螺钉一样沿轴移动的距离"
    ),
    "The first frame to bake": "要烘焙的第一帧",
    "The frame where the rotation ends": "旋转结束的帧",
    "The frame where the rotation starts": "旋转开始的帧",
    "The highest angle of the hinge. A new hinge is at zero": "铰链的最大角度。新铰链的角度为零",
    "The last frame to bake": "要烘焙的最后一帧",
    "The local axis of the object or the 3D cursor that will lie along the axis": (
        "物体或 3D 游标将与轴重合的局部轴"
    ),
    "The lowest angle of the hinge. A new hinge is at zero": "铰链的最小角度。新铰链的角度为零",
    "The name of the saved axis": "已保存的轴的名称",
    "The pivot of the target, in world space": "目标的轴心（世界空间）",
    "The point that the axis passes through": "轴经过的点",
    "The sidebar tab that holds the panel. It can be a tab that exists already": (
        "面板所在的侧栏选项卡。可以是已有的选项卡"
    ),
    "The space that the direction of the axis is given in": "给出轴方向所用的空间",
    "The speed for Spin, in turns per minute": "自转的速度，单位为每分钟转数",
    "The target to align the axis to": "轴要对齐到的目标",
    "The turns of this hinge for one turn of the other, such as -20/60 for gears": (
        "另一个铰链转一圈时此铰链转的圈数，例如齿轮可用 -20/60"
    ),
    "There are no saved axes; save one first": "没有已保存的轴；请先保存一个",
    "There is no active bone; click one": "没有活动骨骼；请单击一根骨骼",
    "This needs a 3D Viewport; move the pointer over one": "需要 3D 视图；请将指针移到 3D 视图上",
    "Use these colors instead of the theme's gizmo colors": "使用这些颜色代替主题的操控器颜色",
    "What to rotate in Object Mode": "在物体模式下要旋转的内容",
    "X points right, Y points up and Z points at you": "X 向右，Y 向上，Z 指向你",
}
