"""The interface in Japanese, by its English text."""

LABELS = {
    "3D Cursor": "3Dカーソル",
    "Active Element": "アクティブ要素",
    "Add Hinge": "ヒンジを追加",
    "Align": "整列",
    "Align To": "整列先",
    "Align to Axis": "軸に整列",
    "Align to Picked Axis": "ピックした軸に整列",
    "Align to {target}": "{target} に整列",
    'Already touches "{name}"': "すでに「{name}」に接触",
    "Angle": "角度",
    "Animate": "アニメーション化",
    "Apply To": "適用先",
    "Axis": "軸",
    "Axis Angle Tools": "軸角度ツール",
    "Axis Between Parts": "パーツ間の軸",
    "Axis Preset": "軸のプリセット",
    "Axis from Selection": "選択から軸を取得",
    "Axis from Two Poses": "2つのポーズから軸を取得",
    "Bake": "ベイク",
    "Bake Hinges": "ヒンジをベイク",
    "Bone to Axis": "ボーンを軸へ",
    "Bounding Box Center": "バウンディングボックスの中心",
    "Cancel": "キャンセル",
    "Center of {name}": "{name}の中心",
    "Circle": "円",
    "Cone": "円錐",
    "Confirm": "確認",
    "Copies": "コピー",
    "Copy as Python": "Pythonとしてコピー",
    "Couple": "連動",
    "Couple Hinges": "ヒンジを連動",
    "Cursor": "カーソル",
    "Cursor to Axis": "カーソルを軸へ",
    "Custom": "カスタム",
    "Custom Colors": "カスタムカラー",
    "Cylinder": "円柱",
    "Dial": "ダイヤル",
    "Ease In": "イーズイン",
    "Ease In and Out": "イーズイン・アウト",
    "Ease Out": "イーズアウト",
    "Easing": "イージング",
    "Edge": "辺",
    "Edges and Faces": "辺と面",
    "End": "終了",
    "Face Against Face": "面を面に合わせる",
    "Face Level with Face": "面を面と同じ向きに",
    "Face That Rotates": "回転する面",
    "Face to Reach": "到達先の面",
    "Finding its symmetry": "対称性を検索中",
    "Finding the contact": "接触を検索中",
    "Finding the joint": "関節を検索中",
    "Finding the joints": "関節を検索中",
    "Finding the part": "パーツを検索中",
    "Flat Face": "平面",
    "Flip": "反転",
    "Follow": "追従",
    "Follow Active Object": "アクティブオブジェクトに追従",
    "Follows a deleted hinge": "連動元のヒンジは削除済み",
    "For Object, Edit and Pose Mode": "オブジェクト・編集・ポーズモード用",
    "Frame Start": "開始フレーム",
    "Full Turn": "1回転",
    "Gear Ratio from Teeth": "歯数からギア比を計算",
    "Geometry": "ジオメトリ",
    "Ghost": "ゴースト",
    "Global": "グローバル",
    "Highlight": "ハイライト",
    "Hinge": "ヒンジ",
    "Hinge Assembly": "一括ヒンジ設定",
    "Hinge Limits": "ヒンジの制限",
    "Include Children": "子を含む",
    "Individual Origins": "それぞれの原点",
    "Keep Linked": "リンクを維持",
    "Keep Orientation": "向きを維持",
    "Limit Angle": "角度を制限",
    "Line": "ライン",
    "Linear": "リニア",
    "Linked": "リンク",
    "Local": "ローカル",
    "Local Axis": "ローカル軸",
    "Make Copies": "コピーを作成",
    "Make Single User": "シングルユーザー化",
    "Matrix": "行列",
    "Max": "最大",
    "Median Point": "中点",
    "Min": "最小",
    "Mode": "モード",
    "Move": "移動",
    "Name": "名前",
    "Navigate": "ナビゲート",
    "No Limits": "制限なし",
    "No axis here": "ここに軸はありません",
    "None": "なし",
    "Nothing is selected; select bones to rotate": (
        "何も選択されていません。回転するボーンを選択してください"
    ),
    "Nothing is selected; select elements to rotate": (
        "何も選択されていません。回転する要素を選択してください"
    ),
    "Nothing is selected; select objects to rotate": (
        "何も選択されていません。回転するオブジェクトを選択してください"
    ),
    "Nothing is selected; select points to rotate": (
        "何も選択されていません。回転するポイントを選択してください"
    ),
    "Nothing is selected; select vertices to rotate": (
        "何も選択されていません。回転する頂点を選択してください"
    ),
    "Object": "オブジェクト",
    "Objects": "オブジェクト",
    "Obstacle": "障害物",
    "Off by {amount}": "{amount} のずれ",
    "Only Selected": "選択物のみ",
    "Onto Line": "ライン上へ",
    "Onto Pivot": "ピボットへ",
    "Orientation": "座標系",
    "Origin to Axis": "原点を軸へ",
    "Other Way Around": "逆回り",
    "Pick": "ピック",
    "Pick Angle": "角度をピック",
    "Pick Axis": "軸をピック",
    "Pick Edge, Face, Hole or Vertex": "辺・面・穴・頂点をピック",
    "Pick Pivot": "ピボットをピック",
    "Pick Symmetric Part": "対称なパーツをピック",
    "Pick Target": "ターゲットをピック",
    "Pick Vertex or Center": "頂点か中心をピック",
    "Pick and Turn": "ピックして回転",
    "Pivot": "ピボット",
    "Place on Axis": "軸上に配置",
    "Point": "ポイント",
    "Point That Rotates": "回転するポイント",
    "Point on Surface": "表面上のポイント",
    "Point to Face": "ポイントから面へ",
    "Point to Point": "ポイントからポイントへ",
    "Point to Reach": "到達先のポイント",
    "Precision": "精度",
    "Preview": "プレビュー",
    "RPM": "回転/分",
    "Ratio": "比率",
    "Recall Axis": "軸を呼び出す",
    "Remove Hinge Drive": "ヒンジの駆動を削除",
    "Remove Saved Axis": "保存した軸を削除",
    "Reverse": "逆方向",
    "Rim": "リム",
    "Rotate": "回転",
    "Rotate Axis Angle": "軸角度で回転",
    "Round Part": "回転体のパーツ",
    "Round Surface": "回転面",
    "Save Axis": "軸を保存",
    "Save an Axis First": "先に軸を保存してください",
    "Saved": "保存済み",
    "Saved Axes": "保存した軸",
    "Saved Axis": "保存した軸",
    "Second Vertex": "2つ目の頂点",
    "Selected Bones": "選択したボーン",
    "Selected Elements": "選択した要素",
    "Selected Objects": "選択したオブジェクト",
    "Selected Points": "選択したポイント",
    "Selected Vertices": "選択した頂点",
    "Selection": "選択",
    "Show Axis": "軸を表示",
    "Sidebar Tab": "サイドバーのタブ",
    "Slide": "スライド",
    "Snap": "スナップ",
    "Spin": "スピン",
    "Spin Hinge": "ヒンジをスピン",
    "Surfaces Only": "表面のみ",
    "Swing Hinge": "ヒンジを動かす",
    "Symmetry": "対称",
    "Symmetry of Part": "パーツの対称性",
    "Target Direction": "ターゲットの方向",
    "Target Pivot": "ターゲットのピボット",
    "These settings give no axis": "この設定では軸が決まりません",
    "This cannot be used; click to see why": "使用できません。クリックで理由を表示",
    "This part has no axis of symmetry, or several alike": (
        "このパーツには対称軸がないか、同等の軸が複数あります"
    ),
    "This works in Object Mode, Edit Mode and Pose Mode; switch to one of them": (
        "オブジェクトモード、編集モード、ポーズモードのいずれかに切り替えてください"
    ),
    "This works on objects and poses; switch to Object Mode or Pose Mode": (
        "オブジェクトとポーズが対象です。オブジェクトモードかポーズモードに切り替えてください"
    ),
    "This works on the active bone; click an armature in Object Mode": (
        "アクティブボーンが対象です。オブジェクトモードでアーマチュアをクリックしてください"
    ),
    "This works on whole objects; switch to Object Mode": (
        "オブジェクト全体が対象です。オブジェクトモードに切り替えてください"
    ),
    "Thread": "ねじ山",
    "Torus": "トーラス",
    "Two Parts": "2つのパーツ",
    "Two Poses": "2つのポーズ",
    "Two Vertices": "2つの頂点",
    "Type the angle": "角度を入力",
    "Until Contact": "接触するまで",
    'Until it touches "{name}"': "「{name}」に接触するまで",
    "Vertex": "頂点",
    "Vertices Only": "頂点のみ",
    "View": "ビュー",
    "Whole Animation": "アニメーション全体",
    "approx. ±{angle}": "約 ±{angle}",
    "radius {length}": "半径 {length}",
    "{low} to {high}": "{low} ～ {high}",
    "{order}-fold Symmetry": "{order}回対称",
}

TOOLTIPS = {
    "A point on the axis, in world space": "軸上の点（ワールド空間）",
    "Align to a line that you pick or type": "ピックまたは入力したラインに整列します",
    "Align to the active axis in Saved Axes": "「保存した軸」のアクティブな軸に整列します",
    "Align to the world's X axis": "ワールドのX軸に整列します",
    "Align to the world's Y axis": "ワールドのY軸に整列します",
    "Align to the world's Z axis": "ワールドのZ軸に整列します",
    "Also copy the children of the selected objects": "選択したオブジェクトの子もコピーします",
    "An object that the axis moves with": "軸が追従するオブジェクト",
    "Another pick is running; finish it, or press Esc": (
        "別のピックを実行中です。完了するか、Escを押してください"
    ),
    "Bake only the hinges of the selected objects, and not all hinges in the scene": (
        "シーン内の全ヒンジではなく、選択したオブジェクトのヒンジのみベイクします"
    ),
    "Change shared geometry once, and keep all objects that use it linked and where they are": (
        "共有ジオメトリを一度だけ変更し、それを使う全オブジェクトのリンクと位置を維持します"
    ),
    "Change the location and rotation of the objects": "オブジェクトの位置と回転を変更します",
    "Click an edge, a face or a hole, then drag the dial or type an angle": (
        "辺・面・穴をクリックし、ダイヤルをドラッグするか角度を入力します"
    ),
    "Copy the rotation to the clipboard, as a 4x4 matrix in world space": (
        "回転をワールド空間の4x4行列としてクリップボードにコピーします"
    ),
    "Count the teeth of the gears on the two hinges, and fill in their ratio": (
        "2つのヒンジのギアの歯を数え、その比率を入力します"
    ),
    "Drag to rotate the selection around the axis": "ドラッグして選択物を軸の周りに回転します",
    "Drag to swing the hinge of the selected part": (
        "ドラッグして選択したパーツのヒンジを動かします"
    ),
    "Draw the axis, the angle and a ghost of the result while this tab is open": (
        "このタブが開いている間、軸と角度、結果のゴーストを表示します"
    ),
    "End slowly": "ゆっくり終わります",
    "Find an axis or an angle, and align, copy, animate or hinge with it": (
        "軸や角度を求め、整列、コピー、アニメーション、ヒンジに使います"
    ),
    "Find the axis of the joint between two selected parts, from their shapes where they touch": (
        "接触部分の形状から、選択した2つのパーツ間の関節の軸を求めます"
    ),
    "Find the axis, angle and slide that take the selected part to its active copy": (
        "選択したパーツをアクティブなコピーに重ねる軸、角度、スライドを求めます"
    ),
    "Find the joints of the selected parts and put a hinge at each. The active part is the base": (
        "選択したパーツの関節を探し、それぞれにヒンジを追加します。"
        "アクティブなパーツが土台になります"
    ),
    "Give an object its own copy of shared geometry, so that other objects keep it": (
        "共有ジオメトリのコピーをオブジェクトに持たせ、他のオブジェクトは変更しません"
    ),
    "Go from the active object to the other one": "アクティブオブジェクトからもう一方へ向かいます",
    "How many new copies to make": "新しく作成するコピーの数",
    "How the speed changes during the rotation": "回転中の速度の変化",
    "How to move the selection onto the target after rotating it": (
        "回転後に選択物をターゲットへ移動する方法"
    ),
    "Insert keyframes that rotate the selected objects or bones over a range of frames": (
        "選択したオブジェクトやボーンをフレーム範囲で回転させるキーフレームを挿入します"
    ),
    "Let the active hinge follow the other selected hinge by the ratio, as a gear does": (
        "アクティブなヒンジを、選択したもう一方のヒンジにギアのように比率で連動させます"
    ),
    "Let the active hinge rotate at a constant speed, without end": (
        "アクティブなヒンジを一定の速度で回転させ続けます"
    ),
    "Let the copies share the mesh or other data of the original": (
        "コピーが元のメッシュなどのデータを共有します"
    ),
    "Let the saved axis move with the active object": (
        "保存した軸をアクティブオブジェクトと一緒に動かします"
    ),
    "Make copies of the selected objects around the axis, such as a circle of bolts": (
        "円形に並ぶボルトのように、選択したオブジェクトのコピーを軸の周りに作成します"
    ),
    "Measure the angle around the axis from one point or face to another, or to an obstacle": (
        "ポイントや面から、別のポイントや面、または障害物までの軸周りの角度を測ります"
    ),
    "Move the 3D cursor to the pivot and point it along the axis, for use with Blender's tools": (
        "Blenderのツールで使えるよう、3Dカーソルをピボットへ移動し軸の方向に向けます"
    ),
    "Move the active bone onto the axis, so that its Y rotation works as a hinge": (
        "アクティブボーンを軸上へ移動し、Y回転がヒンジとして働くようにします"
    ),
    "Move the copies around the axis without rotating them, like the cabins of a Ferris wheel": (
        "観覧車のゴンドラのように、コピーを回転させずに軸の周りへ移動します"
    ),
    "Move the origins to the pivot, with a local axis along the axis. Nothing visible moves": (
        "原点をピボットへ移動し、ローカル軸を軸に合わせます。見た目は動きません"
    ),
    "Move the pivot onto the target's pivot": "ピボットをターゲットのピボットへ移動します",
    "Move the shortest way onto the target's line": "ターゲットのライン上へ最短距離で移動します",
    "Needs a hinge; click one, or click a part that is parented to one": (
        "ヒンジが必要です。ヒンジか、その子のパーツをクリックしてください"
    ),
    "Needs several parts; select them all, then Shift-click the base": (
        "複数のパーツが必要です。すべて選択してから土台をShift+クリックしてください"
    ),
    "Needs two hinges; click the one that drives, then Shift-click the one that follows": (
        "ヒンジが2つ必要です。駆動側をクリックし、従動側をShift+クリックしてください"
    ),
    "Needs two objects; click a part, then Shift-click its copy": (
        "オブジェクトが2つ必要です。パーツをクリックし、そのコピーをShift+クリックしてください"
    ),
    "Needs two objects; click a part, then Shift-click the part that it joins": (
        "オブジェクトが2つ必要です。パーツをクリックし、つながるパーツをShift+クリックしてください"
    ),
    "Nothing is selected; select what marks the axis": (
        "何も選択されていません。軸を示すものを選択してください"
    ),
    "Parent the selected objects to a new Empty on the axis. Its Z rotation swings them": (
        "軸上の新しいエンプティを選択したオブジェクトの親にします。そのZ回転で動かせます"
    ),
    "Pick a face, then a face whose direction it should take": (
        "面をピックし、次に向きを合わせる面をピックします"
    ),
    "Pick a face, then the face that it should lie flat against": (
        "面をピックし、次にそれを密着させる面をピックします"
    ),
    "Pick a hole, an edge or a face, and align the selection's axis to it": (
        "穴・辺・面をピックし、選択物の軸をそれに整列します"
    ),
    "Pick a point, then a face whose plane it should rotate to": (
        "ポイントをピックし、次に回転先の平面となる面をピックします"
    ),
    "Pick a point, then the point that it should rotate to": (
        "ポイントをピックし、次に回転先のポイントをピックします"
    ),
    "Pick an axis, then rotate the selection around it with the pointer or by typing an angle": (
        "軸をピックし、ポインターか角度の入力で選択物をその周りに回転します"
    ),
    "Pick an obstacle that the selection should stop at": "選択物が止まる障害物をピックします",
    "Pick the axis from an edge, a flat face, a hole, a shaft, a symmetric part or two vertices": (
        "辺、平面、穴、シャフト、対称なパーツ、2つの頂点から軸をピックします"
    ),
    "Pick the axis under the pointer": "ポインターの下の軸をピックします",
    "Pick the pivot from a vertex, or from the center of an edge, a face or a hole": (
        "頂点、または辺・面・穴の中心からピボットをピックします"
    ),
    "Point the axis along X, Y or Z of the chosen orientation": (
        "軸を選択中の座標系のX、Y、Zに向けます"
    ),
    "Point the axis the opposite way along the target": "軸をターゲットに沿って逆向きにします",
    "Point the axis the opposite way, which reverses the rotation": (
        "軸を逆向きにします。回転も逆になります"
    ),
    "Put the saved axis into the panel": "保存した軸をパネルに読み込みます",
    "Reach the same position by rotating the other way, such as -240° instead of 120°": (
        "120°の代わりに-240°のように、逆回りで同じ位置に到達します"
    ),
    "Remove the saved axis from the list": "保存した軸をリストから削除します",
    "Replace the drives of hinges with keyframes, so that their motion can be exported": (
        "動きをエクスポートできるよう、ヒンジの駆動をキーフレームに置き換えます"
    ),
    "Rotate Back: rotate the selection by the opposite angle": (
        "回転を戻す：選択物を逆の角度で回転します"
    ),
    "Rotate and move the selection so that the axis lies along the target": (
        "軸がターゲットに沿うよう、選択物を回転・移動します"
    ),
    "Rotate around a point that you type or pick": "入力またはピックした点を中心に回転します",
    "Rotate around the 3D cursor": "3Dカーソルを中心に回転します",
    "Rotate around the active object, vertex, edge or face": (
        "アクティブなオブジェクト・頂点・辺・面を中心に回転します"
    ),
    "Rotate around the average of the selected origins or vertices": (
        "選択した原点や頂点の平均位置を中心に回転します"
    ),
    "Rotate around the center of the box that holds the selected origins or vertices": (
        "選択した原点や頂点を囲むボックスの中心で回転します"
    ),
    "Rotate at a constant speed": "一定の速度で回転します",
    "Rotate each object, or each connected part of the selection, around its own center": (
        "各オブジェクト、または選択のつながった各部分を、それぞれの中心で回転します"
    ),
    "Rotate the objects' motion at every frame, and not only at the current frame": (
        "現在のフレームだけでなく、全フレームでオブジェクトの動きを回転します"
    ),
    "Rotate the selection around the axis by the angle": "選択物を軸の周りに指定の角度で回転します",
    "Rotate the selection without moving it": "選択物を移動せずに回転します",
    "Rotate the vertices or other points, and keep the objects' transforms": (
        "オブジェクトのトランスフォームは変えず、頂点などのポイントを回転します"
    ),
    "Save the axis in the scene, so that you can recall it later": (
        "後で呼び出せるよう、軸をシーンに保存します"
    ),
    "Set or remove the limits of the active hinge": (
        "アクティブなヒンジの制限を設定または削除します"
    ),
    "Show a dial that you can drag to rotate the selection or to swing its hinge": (
        "ドラッグで選択物を回転したりヒンジを動かしたりできるダイヤルを表示します"
    ),
    "Show the axis under the pointer": "ポインターの下の軸を表示します",
    "Space the copies evenly over 360°, instead of over the angle": (
        "指定の角度ではなく、360°にコピーを等間隔で並べます"
    ),
    "Start and end slowly": "ゆっくり始まり、ゆっくり終わります",
    "Start slowly": "ゆっくり始まります",
    "Stop the active hinge from spinning or following, and leave it at its current angle": (
        "アクティブなヒンジのスピンや連動を止め、現在の角度のままにします"
    ),
    "Stop the hinge at a lowest and a highest angle": "ヒンジを最小角度と最大角度で止めます",
    "Take the axis from the selected edges, circle, faces, symmetric part, bone or objects": (
        "選択した辺、円、面、対称なパーツ、ボーン、オブジェクトから軸を取得します"
    ),
    "The angle to add to the hinge's angle": "ヒンジの角度に加える角度",
    "The angle to rotate by, counterclockwise when the axis points at you": (
        "回転する角度。軸が手前を向くとき反時計回りです"
    ),
    "The axis is given in the 3D cursor's space": "軸を3Dカーソルの空間で指定します",
    "The axis is given in the active object's space": (
        "軸をアクティブオブジェクトの空間で指定します"
    ),
    "The axis is given in the scene's custom orientation": "軸をシーンのカスタム座標系で指定します",
    "The axis is given in world space": "軸をワールド空間で指定します",
    "The direction of the axis. Its length does not matter": "軸の方向。長さは関係ありません",
    "The direction of the target, in world space": "ターゲットの方向（ワールド空間）",
    "The distance to move along the axis while rotating, as a screw does": (
        "ねじのように、回転しながら軸に沿って移動する距離"
    ),
    "The first frame to bake": "ベイクする最初のフレーム",
    "The frame where the rotation ends": "回転が終わるフレーム",
    "The frame where the rotation starts": "回転が始まるフレーム",
    "The highest angle of the hinge. A new hinge is at zero": (
        "ヒンジの最大角度。新しいヒンジの角度は0です"
    ),
    "The last frame to bake": "ベイクする最後のフレーム",
    "The local axis of the object or the 3D cursor that will lie along the axis": (
        "軸に合わせる、オブジェクトまたは3Dカーソルのローカル軸"
    ),
    "The lowest angle of the hinge. A new hinge is at zero": (
        "ヒンジの最小角度。新しいヒンジの角度は0です"
    ),
    "The name of the saved axis": "保存した軸の名前",
    "The pivot of the target, in world space": "ターゲットのピボット（ワールド空間）",
    "The point that the axis passes through": "軸が通る点",
    "The sidebar tab that holds the panel. It can be a tab that exists already": (
        "パネルを置くサイドバーのタブ。既存のタブも指定できます"
    ),
    "The space that the direction of the axis is given in": "軸の方向を指定する空間",
    "The speed for Spin, in turns per minute": "スピンの速度（1分あたりの回転数）",
    "The target to align the axis to": "軸を整列するターゲット",
    "The turns of this hinge for one turn of the other, such as -20/60 for gears": (
        "もう一方が1回転する間のこのヒンジの回転数。ギアなら-20/60など"
    ),
    "There are no saved axes; save one first": "保存した軸がありません。先に保存してください",
    "There is no active bone; click one": (
        "アクティブボーンがありません。ボーンをクリックしてください"
    ),
    "This needs a 3D Viewport; move the pointer over one": (
        "3Dビューポートが必要です。ポインターをその上に移動してください"
    ),
    "Use these colors instead of the theme's gizmo colors": (
        "テーマのギズモの色の代わりにこれらの色を使います"
    ),
    "What to rotate in Object Mode": "オブジェクトモードで回転する対象",
    "X points right, Y points up and Z points at you": "Xは右、Yは上、Zは手前を向きます",
}
