// Streamlit calls this whenever the stamp changes, and what it returns when the page stops watching.
let timer;

export default function ({ data: { address, stamp, seconds }, setTriggerValue }) {
  async function look() {
    const answer = await fetch(address).catch(() => null); // Streamlit tells of a lost connection.
    if (answer?.ok && (await answer.text()) !== stamp) setTriggerValue("news", true);
  }
  clearInterval(timer);
  const own = (timer = setInterval(look, 1000 * seconds));
  return () => clearInterval(own);
}
