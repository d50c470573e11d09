// A click on a drawing or a chart shows it enlarged.

import { byId } from "./dom.js";

const ENLARGED_BY = 1.8;

document.addEventListener("click", ({ target }) => {
  const picture = target.closest("figure")?.querySelector("svg");
  if (!picture || !target.closest("svg, .enlarge")) return;
  const copy = picture.cloneNode(true);
  copy.style.width = `${ENLARGED_BY * picture.getAttribute("width")}px`;
  byId("enlarged-picture").replaceChildren(copy);
  byId("enlarged").showModal();
});
byId("enlarged").addEventListener("click", ({ currentTarget }) => currentTarget.close());
