// Zooming and moving the map.

// The last of ZOOMS in drawings/map.py.
const MOST_ZOOM = 256;

function makeZoomable(map) {
  const { width, height } = map.viewBox.baseVal;
  const [bar, barLabel] = $$(".scale", map);
  const labels = $$("[data-zoom]", map);
  const middle = { x: width / 2, y: height / 2 };
  let [zoom, left, top] = [1, 0, 0];

  function move(x, y) {
    left = Math.min(0, Math.max(width * (1 - zoom), x));
    top = Math.min(0, Math.max(height * (1 - zoom), y));
    $(".world", map).setAttribute("transform", `translate(${left} ${top}) scale(${zoom})`);
  }

  function drawScaleBar() {
    const most = (180 * bar.dataset.metres) / zoom;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = [5, 2, 1].find((step) => step * power <= most * 1.00001) * power;
    const length = (180 * metres) / most;
    bar.setAttribute("d", `M16,${height - 21}v5h${length}v-5`);
    barLabel.setAttribute("x", 22 + length);
    barLabel.textContent = metres >= 1000 ? `${metres / 1000} km` : `${Number(metres.toPrecision(1))} m`;
  }

  // The point stays where it is.
  function zoomBy(factor, { x, y }) {
    const before = zoom;
    zoom = Math.min(MOST_ZOOM, Math.max(1, zoom * factor));
    move(x - ((x - left) * zoom) / before, y - ((y - top) * zoom) / before);
    map.style.setProperty("--zoom", zoom);
    map.classList.toggle("zoomed", zoom > 1);
    for (const label of labels) label.classList.toggle("near", zoom >= label.dataset.zoom);
    drawScaleBar();
  }

  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());

  for (const button of $$("#zoom button")) button.addEventListener("click", () => zoomBy(Number(button.value), middle));
  map.addEventListener("dblclick", (event) => zoomBy(2, pointOf(event)));
  map.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomBy(2 ** Math.max(-1, Math.min(1, -event.deltaY / 100)), pointOf(event));
  }, { passive: false });

  let grip = null;
  map.addEventListener("pointerdown", (event) => {
    const { x, y } = pointOf(event);
    grip = event.target.closest(".pick") ? null : { x: x - left, y: y - top };
  });
  map.addEventListener("pointermove", (event) => {
    if (grip && event.buttons) move(pointOf(event).x - grip.x, pointOf(event).y - grip.y);
  });
  addEventListener("pointerup", () => (grip = null));

  const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  $("#map").addEventListener("keydown", (event) => {
    if (zoom === 1 || !(event.key in ARROWS)) return;
    event.preventDefault();
    move(left + 100 * ARROWS[event.key][0], top + 100 * ARROWS[event.key][1]);
  });
}

if ($("svg.map")) makeZoomable($("svg.map"));
