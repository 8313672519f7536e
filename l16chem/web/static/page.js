// A form is never redrawn, so nothing that was typed is lost. The server answers with a result or an error.
import { drawChromatogram } from "./chromatogram.js";

const TYPING_PAUSE = 400; // ms
const views = [...document.querySelectorAll("[data-view]")], dialog = document.querySelector("dialog");
const newest = new Map(); // each view's latest request, whose answer alone is shown

async function post(address, body) {
  const response = await fetch(address, { method: "POST", body }).catch(() => {
    throw { error: "l16chem does not answer. Start it again with `l16chem serve`." };
  });
  if (response.ok) return response.text();
  throw await response.json().catch(() => ({ error: "l16chem failed; its terminal shows the cause" }));
}

function showError(form, { field, error, message }) {
  const place = form.querySelector(`[data-field="${field}"]`) ?? form.querySelector('[data-field=""]');
  place.append(Object.assign(document.createElement("span"), { className: "error", role: "alert", textContent: error ?? message }));
  place.querySelector("[name]")?.setAttribute("aria-invalid", "true");
  // A list that cannot be read is mended by the choices below it.
  (["file", "pasted"].includes(field) ? form.querySelector("details") : place.closest("details"))?.setAttribute("open", "");
  place.scrollIntoView({ block: "nearest" });
}

function clearErrors(form) {
  for (const error of form.querySelectorAll(".error")) error.remove();
  for (const input of form.elements) input.removeAttribute("aria-invalid");
}

const jobIn = output => output.querySelector("[data-job]")?.dataset.job;
const cancelJob = output => jobIn(output) && navigator.sendBeacon(`${jobIn(output)}/cancel`);

// Returns whether a result is shown.
async function update(view) {
  const form = view.querySelector("form"), output = view.querySelector("output"), body = new FormData(form);
  newest.set(view, body);
  cancelJob(output);
  output.ariaBusy = true;
  try {
    const limit = form.dataset.mostMegabytes;
    if (body.get("file")?.size > limit * 2 ** 20) throw { field: "file", error: `the file is above the limit of ${limit} MB` };
    let html = await post(form.action, body);
    while (newest.get(view) === body) {
      clearErrors(form);
      output.className = "";
      showResult(output, html);
      if (!jobIn(output)) return true;
      html = await post(jobIn(output));
    }
  } catch (failure) {
    if (newest.get(view) !== body) return false;
    clearErrors(form);
    showError(form, failure);
    output.querySelector("[data-job]")?.remove();
    output.className = "outdated";
  } finally {
    if (newest.get(view) === body) output.ariaBusy = false;
  }
  return false;
}

function showResult(output, html) {
  const result = document.createRange().createContextualFragment(html), job = jobIn(result);
  // While a job runs its button stays, or a click could fall between two of them.
  if (job && job === jobIn(output)) {
    for (const part of ["progress", "span"]) output.querySelector(part).replaceWith(result.querySelector(part));
  } else output.replaceChildren(result);
  output.querySelectorAll("[data-chromatogram]").forEach(drawChromatogram);
}

async function openEditor(view) {
  const form = view.querySelector("form"), frame = dialog.querySelector("iframe");
  const current = post("/compound/drawing", new FormData(form)).catch(() => "");
  dialog.ariaBusy = true;
  dialog.showModal();
  if (!frame.src) await new Promise(resolve => Object.assign(frame, { onload: resolve, src: "/editor/" }));
  const editor = await frame.contentWindow.editor, molfile = await current;
  if (molfile) editor.readMolFile(molfile);
  else editor.reset();
  dialog.ariaBusy = false;
  dialog.querySelector("#use-drawing").onclick = () => {
    dialog.close();
    if (editor.smiles()) form.elements.compound.value = editor.smiles();
    update(view);
  };
}

function showRelevantFields(form) {
  for (const part of form.querySelectorAll("[data-when]")) {
    const [name, value] = part.dataset.when.split("=");
    part.hidden = form.elements[name].value !== value;
  }
}

function showView() {
  const chosen = views.find(view => `#${view.dataset.view}` === location.hash) ?? views[0];
  for (const view of views) view.hidden = view !== chosen;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${chosen.dataset.view}` ? "page" : null;
  showRelevantFields(chosen.querySelector("form"));
  if (!newest.has(chosen)) update(chosen);
}

for (const view of views) {
  const form = view.querySelector("form"), output = view.querySelector("output");
  let timer;
  const updateIn = delay => { clearTimeout(timer); timer = setTimeout(update, delay, view); };
  form.onsubmit = async event => {
    event.preventDefault();
    clearTimeout(timer);
    // On a phone the result lies below the form.
    if (await update(view) && output.getBoundingClientRect().top > innerHeight / 2) output.scrollIntoView({ behavior: "smooth" });
  };
  form.onchange = () => {
    showRelevantFields(form);
    if (!("onRequest" in form.dataset)) updateIn(TYPING_PAUSE / 2);
  };
  form.elements.oven?.addEventListener("input", () => updateIn(TYPING_PAUSE));
  form.querySelector(".draw")?.addEventListener("click", () => openEditor(view));
  output.onclick = event => { if (event.target.id === "cancel") cancelJob(output); };
  addEventListener("pagehide", () => cancelJob(output));
}

// A file takes the place of the pasted list, and may be dropped anywhere.
const { file, pasted, "remove-file": remove } = document.querySelector("[data-view=list] form").elements;
const showFile = () => { pasted.disabled = file.files.length > 0; remove.hidden = !pasted.disabled; };
file.onchange = showFile;
remove.onclick = () => { file.value = ""; showFile(); };
document.ondragover = event => { if (event.dataTransfer.types.includes("Files")) event.preventDefault(); };
document.ondrop = event => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  file.files = event.dataTransfer.files;
  showFile();
  location.hash = "list";
  update(file.closest("[data-view]"));
};

dialog.querySelector("#close-editor").onclick = () => dialog.close();
addEventListener("hashchange", showView);
showView();
