// A link to a crossing's calculation sheet shows it in place of the report, on the screen and on paper.

const reportTitle = document.title;
let packedCalculations;

async function showSheet(hash) {
  const wanted = hash.startsWith("#sheet-") && $("#packed-calculations");
  if (wanted) packedCalculations ??= inflate($("#packed-calculations")).then((pairs) => new Map(pairs));
  const markup = wanted && (await packedCalculations).get(decoded(hash.slice("#sheet-".length)));
  document.documentElement.classList.toggle("showing-sheet", Boolean(markup));
  $("#calculation").hidden = !markup;
  // The templates wrote and escaped it, as they did the rest of this page.
  $("#calculation > div").innerHTML = markup || "";
  document.title = markup ? `${$("#calculation h1").textContent}: calculation sheet` : reportTitle;
  if (!markup) return false;
  closePanel(false);
  $("#calculation > p a").hash = hash.replace("sheet", "site");
  scrollTo(0, 0);
  return true;
}
