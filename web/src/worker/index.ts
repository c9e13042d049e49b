import { serve } from "./service.js";

const answer = serve(
  (url) => fetch(url),
  (reply) => postMessage(reply),
);
addEventListener("message", (event) => answer(event.data));
