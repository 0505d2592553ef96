"""The interface in Spanish, by its English text."""

LABELS = {
    "3D Cursor": "Cursor 3D",
    "Active Element": "Elemento activo",
    "Add Hinge": "Agregar bisagra",
    "Align": "Alinear",
    "Align To": "Alinear a",
    "Align to Axis": "Alinear al eje",
    "Align to Picked Axis": "Alinear al eje escogido",
    "Align to {target}": "Alinear a {target}",
    'Already touches "{name}"': 'Ya toca "{name}"',
    "Angle": "Ángulo",
    "Animate": "Animar",
    "Apply To": "Aplicar a",
    "Axis": "Eje",
    "Axis Angle Tools": "Herramientas de eje y ángulo",
    "Axis Between Parts": "Eje entre piezas",
    "Axis Preset": "Eje predefinido",
    "Axis from Selection": "Eje desde la selección",
    "Axis from Two Poses": "Eje desde dos poses",
    "Bake": "Capturar",
    "Bake Hinges": "Capturar bisagras",
    "Bone to Axis": "Hueso al eje",
    "Bounding Box Center": "Centro del volumen delimitador",
    "Cancel": "Cancelar",
    "Center of {name}": "Centro: {name}",
    "Circle": "Círculo",
    "Cone": "Cono",
    "Confirm": "Confirmar",
    "Copies": "Copias",
    "Copy as Python": "Copiar como Python",
    "Couple": "Acoplar",
    "Couple Hinges": "Acoplar bisagras",
    "Cursor": "Cursor",
    "Cursor to Axis": "Cursor al eje",
    "Custom": "Personalizada",
    "Custom Colors": "Colores personalizados",
    "Cylinder": "Cilindro",
    "Dial": "Dial",
    "Ease In": "Partida suave",
    "Ease In and Out": "Partida y llegada suaves",
    "Ease Out": "Llegada suave",
    "Easing": "Aceleración",
    "Edge": "Borde",
    "Edges and Faces": "Bordes y caras",
    "End": "Fin",
    "Face Against Face": "Cara contra cara",
    "Face Level with Face": "Cara a nivel con cara",
    "Face That Rotates": "Cara que rota",
    "Face to Reach": "Cara de destino",
    "Finding its symmetry": "Buscando su simetría",
    "Finding the contact": "Buscando el contacto",
    "Finding the joint": "Buscando la articulación",
    "Finding the joints": "Buscando las articulaciones",
    "Finding the part": "Buscando la pieza",
    "Flat Face": "Cara plana",
    "Flip": "Invertir",
    "Follow": "Seguir",
    "Follow Active Object": "Seguir al objeto activo",
    "Follows a deleted hinge": "Sigue a una bisagra borrada",
    "For Object, Edit and Pose Mode": "Para modo Objeto, Edición y Pose",
    "Frame Start": "Fotograma inicial",
    "Full Turn": "Vuelta completa",
    "Gear Ratio from Teeth": "Razón según los dientes",
    "Geometry": "Geometría",
    "Ghost": "Fantasma",
    "Global": "Global",
    "Highlight": "Resaltado",
    "Hinge": "Bisagra",
    "Hinge Assembly": "Articular conjunto",
    "Hinge Limits": "Límites de la bisagra",
    "Include Children": "Incluir subordinados",
    "Individual Origins": "Orígenes individuales",
    "Keep Linked": "Mantener vínculo",
    "Keep Orientation": "Fijar orientación",
    "Limit Angle": "Limitar ángulo",
    "Line": "Línea",
    "Linear": "Lineal",
    "Linked": "Vinculadas",
    "Local": "Local",
    "Local Axis": "Eje local",
    "Make Copies": "Crear copias",
    "Make Single User": "Único usuario",
    "Matrix": "Matriz",
    "Max": "Máx",
    "Median Point": "Punto medio",
    "Min": "Mín",
    "Mode": "Modo",
    "Move": "Mover",
    "Name": "Nombre",
    "Navigate": "Navegar",
    "No Limits": "Sin límites",
    "No axis here": "Aquí no hay ningún eje",
    "None": "No mover",
    "Nothing is selected; select bones to rotate": (
        "No hay nada seleccionado; seleccione los huesos a rotar"
    ),
    "Nothing is selected; select elements to rotate": (
        "No hay nada seleccionado; seleccione los elementos a rotar"
    ),
    "Nothing is selected; select objects to rotate": (
        "No hay nada seleccionado; seleccione los objetos a rotar"
    ),
    "Nothing is selected; select points to rotate": (
        "No hay nada seleccionado; seleccione los puntos a rotar"
    ),
    "Nothing is selected; select vertices to rotate": (
        "No hay nada seleccionado; seleccione los vértices a rotar"
    ),
    "Object": "Objeto",
    "Objects": "Objetos",
    "Obstacle": "Obstáculo",
    "Off by {amount}": "Desvío de {amount}",
    "Only Selected": "Sólo lo seleccionado",
    "Onto Line": "A la línea",
    "Onto Pivot": "Al pivote",
    "Orientation": "Orientación",
    "Origin to Axis": "Origen al eje",
    "Other Way Around": "En sentido contrario",
    "Pick": "Escoger",
    "Pick Angle": "Escoger ángulo",
    "Pick Axis": "Escoger eje",
    "Pick Edge, Face, Hole or Vertex": "Escoger borde, cara, agujero o vértice",
    "Pick Pivot": "Escoger pivote",
    "Pick Symmetric Part": "Escoger pieza simétrica",
    "Pick Target": "Escoger objetivo",
    "Pick Vertex or Center": "Escoger vértice o centro",
    "Pick and Turn": "Escoger y rotar",
    "Pivot": "Pivote",
    "Place on Axis": "Colocar en el eje",
    "Point": "Punto",
    "Point That Rotates": "Punto que rota",
    "Point on Surface": "Punto en la superficie",
    "Point to Face": "De punto a cara",
    "Point to Point": "De punto a punto",
    "Point to Reach": "Punto de destino",
    "Precision": "Precisión",
    "Preview": "Previsualización",
    "RPM": "RPM",
    "Ratio": "Razón",
    "Recall Axis": "Recuperar eje",
    "Remove Hinge Drive": "Eliminar el accionamiento",
    "Remove Saved Axis": "Eliminar eje guardado",
    "Reverse": "Invertir",
    "Rim": "Canto",
    "Rotate": "Rotar",
    "Rotate Axis Angle": "Rotar por eje y ángulo",
    "Round Part": "Pieza redonda",
    "Round Surface": "Superficie redonda",
    "Save Axis": "Guardar eje",
    "Save an Axis First": "Guarde antes un eje",
    "Saved": "Guardado",
    "Saved Axes": "Ejes guardados",
    "Saved Axis": "Eje guardado",
    "Second Vertex": "Segundo vértice",
    "Selected Bones": "Huesos seleccionados",
    "Selected Elements": "Elementos seleccionados",
    "Selected Objects": "Objetos seleccionados",
    "Selected Points": "Puntos seleccionados",
    "Selected Vertices": "Vértices seleccionados",
    "Selection": "Selección",
    "Show Axis": "Mostrar eje",
    "Sidebar Tab": "Solapa de la barra lateral",
    "Slide": "Deslizar",
    "Snap": "Adherir",
    "Spin": "Girar",
    "Spin Hinge": "Girar bisagra",
    "Surfaces Only": "Sólo superficies",
    "Swing Hinge": "Mover bisagra",
    "Symmetry": "Simetría",
    "Symmetry of Part": "Simetría de la pieza",
    "Target Direction": "Dirección del objetivo",
    "Target Pivot": "Pivote del objetivo",
    "These settings give no axis": "Estas opciones no definen un eje",
    "This cannot be used; click to see why": "No se puede usar; haga clic para ver por qué",
    "This part has no axis of symmetry, or several alike": (
        "Esta pieza no tiene eje de simetría, o tiene varios iguales"
    ),
    "This works in Object Mode, Edit Mode and Pose Mode; switch to one of them": (
        "Funciona en modo Objeto, Edición y Pose; cambie a uno de ellos"
    ),
    "This works on objects and poses; switch to Object Mode or Pose Mode": (
        "Actúa sobre objetos y poses; cambie al modo Objeto o Pose"
    ),
    "This works on the active bone; click an armature in Object Mode": (
        "Actúa sobre el hueso activo; haga clic en un esqueleto en modo Objeto"
    ),
    "This works on whole objects; switch to Object Mode": (
        "Actúa sobre objetos enteros; cambie al modo Objeto"
    ),
    "Thread": "Rosca",
    "Torus": "Toroide",
    "Two Parts": "Dos piezas",
    "Two Poses": "Dos poses",
    "Two Vertices": "Dos vértices",
    "Type the angle": "Escriba el ángulo",
    "Until Contact": "Hasta el contacto",
    'Until it touches "{name}"': 'Hasta tocar "{name}"',
    "Vertex": "Vértice",
    "Vertices Only": "Sólo vértices",
    "View": "Vista",
    "Whole Animation": "Toda la animación",
    "approx. ±{angle}": "aprox. ±{angle}",
    "radius {length}": "radio {length}",
    "{low} to {high}": "{low} a {high}",
    "{order}-fold Symmetry": "Simetría de orden {order}",
}

TOOLTIPS = {
    "A point on the axis, in world space": "Un punto del eje, en el espacio global",
    "Align to a line that you pick or type": "Alinea a una línea escogida o escrita",
    "Align to the active axis in Saved Axes": "Alinea al eje activo de Ejes guardados",
    "Align to the world's X axis": "Alinea al eje X global",
    "Align to the world's Y axis": "Alinea al eje Y global",
    "Align to the world's Z axis": "Alinea al eje Z global",
    "Also copy the children of the selected objects": (
        "Copia también los subordinados de los objetos seleccionados"
    ),
    "An object that the axis moves with": "Un objeto con el que se mueve el eje",
    "Another pick is running; finish it, or press Esc": (
        "Ya se está escogiendo algo; termine o presione Esc"
    ),
    "Bake only the hinges of the selected objects, and not all hinges in the scene": (
        "Captura sólo las bisagras de los objetos seleccionados, y no todas las de la escena"
    ),
    "Change shared geometry once, and keep all objects that use it linked and where they are": (
        "Cambia una sola vez la geometría compartida, y mantiene vinculados y "
        "en su sitio todos los objetos que la usan"
    ),
    "Change the location and rotation of the objects": (
        "Cambia la posición y la rotación de los objetos"
    ),
    "Click an edge, a face or a hole, then drag the dial or type an angle": (
        "Haga clic en un borde, una cara o un agujero, y luego arrastre el dial o escriba un ángulo"
    ),
    "Copy the rotation to the clipboard, as a 4x4 matrix in world space": (
        "Copia la rotación al portapapeles, como matriz de 4x4 en el espacio global"
    ),
    "Count the teeth of the gears on the two hinges, and fill in their ratio": (
        "Cuenta los dientes de los engranajes de las dos bisagras y rellena su razón"
    ),
    "Drag to rotate the selection around the axis": (
        "Arrastre para rotar la selección alrededor del eje"
    ),
    "Drag to swing the hinge of the selected part": (
        "Arrastre para mover la bisagra de la pieza seleccionada"
    ),
    "Draw the axis, the angle and a ghost of the result while this tab is open": (
        "Muestra el eje, el ángulo y un fantasma del resultado mientras esta solapa esté abierta"
    ),
    "End slowly": "Termina lentamente",
    "Find an axis or an angle, and align, copy, animate or hinge with it": (
        "Busca un eje o un ángulo, y lo usa para alinear, copiar, animar o articular"
    ),
    "Find the axis of the joint between two selected parts, from their shapes where they touch": (
        "Busca el eje de la articulación entre dos piezas "
        "seleccionadas, según su forma donde se tocan"
    ),
    "Find the axis, angle and slide that take the selected part to its active copy": (
        "Busca el eje, el ángulo y el deslizamiento que "
        "llevan la pieza seleccionada hasta su copia activa"
    ),
    "Find the joints of the selected parts and put a hinge at each. The active part is the base": (
        "Busca las articulaciones de las piezas seleccionadas y pone una bisagra "
        "en cada una. La pieza activa es la base"
    ),
    "Give an object its own copy of shared geometry, so that other objects keep it": (
        "Da al objeto su propia copia de la geometría "
        "compartida, para que los demás objetos la conserven"
    ),
    "Go from the active object to the other one": "Va del objeto activo al otro",
    "How many new copies to make": "Cantidad de copias nuevas",
    "How the speed changes during the rotation": "Cómo cambia la velocidad durante la rotación",
    "How to move the selection onto the target after rotating it": (
        "Cómo mover la selección hasta el objetivo después de rotarla"
    ),
    "Insert keyframes that rotate the selected objects or bones over a range of frames": (
        "Inserta fotogramas clave que rotan los objetos o "
        "huesos seleccionados durante un rango de fotogramas"
    ),
    "Let the active hinge follow the other selected hinge by the ratio, as a gear does": (
        "Hace que la bisagra activa siga a la otra seleccionada según la razón, como un engranaje"
    ),
    "Let the active hinge rotate at a constant speed, without end": (
        "Hace que la bisagra activa rote sin fin a velocidad constante"
    ),
    "Let the copies share the mesh or other data of the original": (
        "Hace que las copias compartan la malla u otros datos del original"
    ),
    "Let the saved axis move with the active object": (
        "Hace que el eje guardado se mueva con el objeto activo"
    ),
    "Make copies of the selected objects around the axis, such as a circle of bolts": (
        "Crea copias de los objetos seleccionados alrededor del eje, como un círculo de tornillos"
    ),
    "Measure the angle around the axis from one point or face to another, or to an obstacle": (
        "Mide el ángulo alrededor del eje desde un punto o "
        "una cara hasta otro, o hasta un obstáculo"
    ),
    "Move the 3D cursor to the pivot and point it along the axis, for use with Blender's tools": (
        "Mueve el cursor 3D al pivote y lo orienta según "
        "el eje, para usarlo con las herramientas de Blender"
    ),
    "Move the active bone onto the axis, so that its Y rotation works as a hinge": (
        "Mueve el hueso activo al eje, para que su rotación Y funcione como una bisagra"
    ),
    "Move the copies around the axis without rotating them, like the cabins of a Ferris wheel": (
        "Mueve las copias alrededor del eje sin rotarlas, como las cabinas de una noria"
    ),
    "Move the origins to the pivot, with a local axis along the axis. Nothing visible moves": (
        "Mueve los orígenes al pivote, con un eje local sobre el eje. Nada visible se mueve"
    ),
    "Move the pivot onto the target's pivot": "Mueve el pivote hasta el pivote del objetivo",
    "Move the shortest way onto the target's line": (
        "Mueve por el camino más corto hasta la línea del objetivo"
    ),
    "Needs a hinge; click one, or click a part that is parented to one": (
        "Se necesita una bisagra; haga clic en una, o en una pieza subordinada a ella"
    ),
    "Needs several parts; select them all, then Shift-click the base": (
        "Se necesitan varias piezas; selecciónelas todas y haga Mayús+clic en la base"
    ),
    "Needs two hinges; click the one that drives, then Shift-click the one that follows": (
        "Se necesitan dos bisagras; haga clic en la que impulsa y Mayús+clic en la que la sigue"
    ),
    "Needs two objects; click a part, then Shift-click its copy": (
        "Se necesitan dos objetos; haga clic en una pieza y Mayús+clic en su copia"
    ),
    "Needs two objects; click a part, then Shift-click the part that it joins": (
        "Se necesitan dos objetos; haga clic en una pieza y Mayús+clic en la pieza a la que se une"
    ),
    "Nothing is selected; select what marks the axis": (
        "No hay nada seleccionado; seleccione lo que marca el eje"
    ),
    "Parent the selected objects to a new Empty on the axis. Its Z rotation swings them": (
        "Subordina los objetos seleccionados a un nuevo Vacío en el eje. Su rotación Z los mueve"
    ),
    "Pick a face, then a face whose direction it should take": (
        "Escoja una cara, y luego otra cuya dirección deba tomar"
    ),
    "Pick a face, then the face that it should lie flat against": (
        "Escoja una cara, y luego la cara contra la que deba apoyarse"
    ),
    "Pick a hole, an edge or a face, and align the selection's axis to it": (
        "Escoja un agujero, un borde o una cara para alinear con él el eje de la selección"
    ),
    "Pick a point, then a face whose plane it should rotate to": (
        "Escoja un punto, y luego una cara hasta cuyo plano deba rotar"
    ),
    "Pick a point, then the point that it should rotate to": (
        "Escoja un punto, y luego el punto hasta el que deba rotar"
    ),
    "Pick an axis, then rotate the selection around it with the pointer or by typing an angle": (
        "Escoja un eje, y luego rote la selección a su "
        "alrededor con el puntero o escribiendo un ángulo"
    ),
    "Pick an obstacle that the selection should stop at": (
        "Escoja un obstáculo en el que deba detenerse la selección"
    ),
    "Pick the axis from an edge, a flat face, a hole, a shaft, a symmetric part or two vertices": (
        "Toma el eje de un borde, una cara plana, un "
        "agujero, un vástago, una pieza simétrica o dos vértices"
    ),
    "Pick the axis under the pointer": "Toma el eje que está bajo el puntero",
    "Pick the pivot from a vertex, or from the center of an edge, a face or a hole": (
        "Toma el pivote de un vértice, o del centro de un borde, una cara o un agujero"
    ),
    "Point the axis along X, Y or Z of the chosen orientation": (
        "Orienta el eje según X, Y o Z de la orientación elegida"
    ),
    "Point the axis the opposite way along the target": (
        "Orienta el eje en sentido opuesto a lo largo del objetivo"
    ),
    "Point the axis the opposite way, which reverses the rotation": (
        "Orienta el eje en sentido opuesto, lo que invierte la rotación"
    ),
    "Put the saved axis into the panel": "Pone el eje guardado en el panel",
    "Reach the same position by rotating the other way, such as -240° instead of 120°": (
        "Llega a la misma posición rotando en sentido contrario, como -240° en vez de 120°"
    ),
    "Remove the saved axis from the list": "Elimina de la lista el eje guardado",
    "Replace the drives of hinges with keyframes, so that their motion can be exported": (
        "Reemplaza el accionamiento de las bisagras por fotogramas "
        "clave, para poder exportar su movimiento"
    ),
    "Rotate Back: rotate the selection by the opposite angle": (
        "Rotar de vuelta: rota la selección el ángulo opuesto"
    ),
    "Rotate and move the selection so that the axis lies along the target": (
        "Rota y mueve la selección para que el eje quede sobre el objetivo"
    ),
    "Rotate around a point that you type or pick": "Rota alrededor de un punto escrito o escogido",
    "Rotate around the 3D cursor": "Rota alrededor del cursor 3D",
    "Rotate around the active object, vertex, edge or face": (
        "Rota alrededor del objeto, vértice, borde o cara activo"
    ),
    "Rotate around the average of the selected origins or vertices": (
        "Rota alrededor del promedio de los orígenes o vértices seleccionados"
    ),
    "Rotate around the center of the box that holds the selected origins or vertices": (
        "Rota alrededor del centro de la caja que contiene los orígenes o vértices seleccionados"
    ),
    "Rotate at a constant speed": "Rota a velocidad constante",
    "Rotate each object, or each connected part of the selection, around its own center": (
        "Rota cada objeto, o cada parte conectada de la selección, alrededor de su propio centro"
    ),
    "Rotate the objects' motion at every frame, and not only at the current frame": (
        "Rota el movimiento de los objetos en todos los fotogramas, y no sólo en el actual"
    ),
    "Rotate the selection around the axis by the angle": (
        "Rota la selección alrededor del eje el ángulo indicado"
    ),
    "Rotate the selection without moving it": "Rota la selección sin moverla",
    "Rotate the vertices or other points, and keep the objects' transforms": (
        "Rota los vértices u otros puntos, y conserva las transformaciones de los objetos"
    ),
    "Save the axis in the scene, so that you can recall it later": (
        "Guarda el eje en la escena, para poder recuperarlo más tarde"
    ),
    "Set or remove the limits of the active hinge": (
        "Define o elimina los límites de la bisagra activa"
    ),
    "Show a dial that you can drag to rotate the selection or to swing its hinge": (
        "Muestra un dial que se puede arrastrar para rotar la selección o mover su bisagra"
    ),
    "Show the axis under the pointer": "Muestra el eje que está bajo el puntero",
    "Space the copies evenly over 360°, instead of over the angle": (
        "Reparte las copias por igual en 360°, en vez de en el ángulo"
    ),
    "Start and end slowly": "Empieza y termina lentamente",
    "Start slowly": "Empieza lentamente",
    "Stop the active hinge from spinning or following, and leave it at its current angle": (
        "Hace que la bisagra activa deje de girar o de seguir a otra, y la deja en su ángulo actual"
    ),
    "Stop the hinge at a lowest and a highest angle": (
        "Detiene la bisagra en un ángulo mínimo y en uno máximo"
    ),
    "Take the axis from the selected edges, circle, faces, symmetric part, bone or objects": (
        "Toma el eje de la selección: bordes, círculo, caras, pieza simétrica, hueso u objetos"
    ),
    "The angle to add to the hinge's angle": "El ángulo que se suma al de la bisagra",
    "The angle to rotate by, counterclockwise when the axis points at you": (
        "El ángulo de rotación, antihorario cuando el eje apunta hacia usted"
    ),
    "The axis is given in the 3D cursor's space": "El eje se indica en el espacio del cursor 3D",
    "The axis is given in the active object's space": (
        "El eje se indica en el espacio del objeto activo"
    ),
    "The axis is given in the scene's custom orientation": (
        "El eje se indica en la orientación personalizada de la escena"
    ),
    "The axis is given in world space": "El eje se indica en el espacio global",
    "The direction of the axis. Its length does not matter": (
        "La dirección del eje. Su longitud no importa"
    ),
    "The direction of the target, in world space": (
        "La dirección del objetivo, en el espacio global"
    ),
    "The distance to move along the axis while rotating, as a screw does": (
        "La distancia que se avanza por el eje al rotar, como un tornillo"
    ),
    "The first frame to bake": "El primer fotograma a capturar",
    "The frame where the rotation ends": "El fotograma en el que termina la rotación",
    "The frame where the rotation starts": "El fotograma en el que empieza la rotación",
    "The highest angle of the hinge. A new hinge is at zero": (
        "El ángulo máximo de la bisagra. Una bisagra nueva está en cero"
    ),
    "The last frame to bake": "El último fotograma a capturar",
    "The local axis of the object or the 3D cursor that will lie along the axis": (
        "El eje local del objeto o del cursor 3D que quedará sobre el eje"
    ),
    "The lowest angle of the hinge. A new hinge is at zero": (
        "El ángulo mínimo de la bisagra. Una bisagra nueva está en cero"
    ),
    "The name of the saved axis": "El nombre del eje guardado",
    "The pivot of the target, in world space": "El pivote del objetivo, en el espacio global",
    "The point that the axis passes through": "El punto por el que pasa el eje",
    "The sidebar tab that holds the panel. It can be a tab that exists already": (
        "La solapa de la barra lateral que contiene el panel. Puede ser una que ya exista"
    ),
    "The space that the direction of the axis is given in": (
        "El espacio en el que se indica la dirección del eje"
    ),
    "The speed for Spin, in turns per minute": "La velocidad de Girar, en vueltas por minuto",
    "The target to align the axis to": "El objetivo al que se alinea el eje",
    "The turns of this hinge for one turn of the other, such as -20/60 for gears": (
        "Las vueltas de esta bisagra por cada vuelta de la otra, como -20/60 para engranajes"
    ),
    "There are no saved axes; save one first": "No hay ejes guardados; guarde uno antes",
    "There is no active bone; click one": "No hay ningún hueso activo; haga clic en uno",
    "This needs a 3D Viewport; move the pointer over one": (
        "Se necesita una Vista 3D; mueva el puntero sobre una"
    ),
    "Use these colors instead of the theme's gizmo colors": (
        "Usa estos colores en vez de los de los manipuladores del tema"
    ),
    "What to rotate in Object Mode": "Qué se rota en modo Objeto",
    "X points right, Y points up and Z points at you": (
        "X apunta a la derecha, Y hacia arriba y Z hacia usted"
    ),
}
