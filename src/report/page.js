"use strict";

const parts = document.querySelectorAll(".meta-graph [data-share]");

const slider = document.getElementById("threshold");
slider.parentElement.hidden = false;
slider.addEventListener("input", () => {
  document.querySelectorAll("output").forEach((output) => (output.textContent = slider.value));
  for (const part of parts) {
    const shown = Number(part.dataset.share) > slider.value / 100;
    part.setAttribute("display", shown ? "inline" : "none");
  }
});

function focusOn(cluster) {
  for (const part of parts) {
    const touches = cluster === part.dataset.from || cluster === part.dataset.to;
    part.classList.toggle("faded", cluster !== null && !touches);
  }
}

for (const node of document.querySelectorAll(".meta-graph .node")) {
  node.addEventListener("pointerenter", () => focusOn(node.dataset.cluster));
  node.addEventListener("pointerleave", () => focusOn(null));
}

function save(svg) {
  const copy = svg.cloneNode(true);
  copy.querySelectorAll('[display="none"]').forEach((part) => part.remove());
  const text = new XMLSerializer().serializeToString(copy);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = svg.getAttribute("class") + ".svg";
  link.click();
}

for (const button of document.querySelectorAll("button.save")) {
  button.hidden = false;
  button.addEventListener("click", () => save(button.closest("figure").querySelector("svg")));
}
