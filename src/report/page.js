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

function focusOn(svg, cluster) {
  for (const part of svg.querySelectorAll("[data-share]")) {
    const touches = cluster === part.dataset.from || cluster === part.dataset.to;
    part.classList.toggle("faded", cluster !== null && !touches);
  }
}

// Opens the group that is or holds the element, and brings the element into view.
function reveal(element) {
  element.closest("details").open = true;
  document.querySelector(".chosen")?.classList.remove("chosen");
  element.classList.add("chosen");
  element.scrollIntoView({ block: element.matches("tr") ? "center" : "start" });
}

for (const node of document.querySelectorAll(".node")) {
  const svg = node.closest("svg");
  node.addEventListener("pointerenter", () => focusOn(svg, node.dataset.cluster));
  node.addEventListener("pointerleave", () => focusOn(svg, null));
  const kind = svg.matches(".meta-graph") ? "group" : "cluster";
  const target = document.getElementById(`${kind}-${node.dataset.cluster}`);
  if (target) {
    node.style.cursor = "pointer";
    node.addEventListener("click", () => reveal(target));
  }
}

document.addEventListener("click", (event) => {
  if (event.target.matches(".group a")) {
    event.preventDefault();
    reveal(document.getElementById(event.target.hash.slice(1)));
  }
});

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
