// The stand-alone page: its data stands in it, and the chosen point in its address.

import { byId } from "./common.js";
import { setContent } from "./content.js";
import { explore } from "./explorer.js";

/** Put the point in the address, so that a reload or a link keeps the choice. */
function remember(number) {
  try {
    history.replaceState(null, "", `#point-${number}`);
  } catch {
    // A preview in another program's frame may have no address to change.
  }
}

const embedded = JSON.parse(byId("content").textContent);
if (embedded) {
  setContent(embedded);
  document.querySelector("main").hidden = false;
  const linked = () => Number(location.hash.replace("#point-", ""));
  const explorer = explore({ first: linked(), onChoose: remember });
  addEventListener("hashchange", () => explorer.showNumber(linked()));
}
