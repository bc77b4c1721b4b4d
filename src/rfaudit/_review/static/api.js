// Requests to the command. Addresses are relative, so each carries the key.

const NO_ANSWER = "rfaudit does not answer. Is its window still open?";

export async function send(method, address, body) {
  const response = await fetch(address, { method, body }).catch(() => {
    throw new Error(NO_ANSWER);
  });
  if (!response.ok) throw new Error(problemIn(await response.text()));
  return response;
}

export const ask = async (method, address, body) => (await send(method, address, body)).json();

/** Not through fetch, which does not tell how much has been sent. */
export function upload(address, file, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", address);
    request.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
    request.onerror = () => reject(new Error("It could not be sent. Is it open in another program?"));
    request.onload = () =>
      request.status === 200
        ? resolve(JSON.parse(request.responseText))
        : reject(new Error(problemIn(request.responseText)));
    request.send(file);
  });
}

function problemIn(answer) {
  try {
    return JSON.parse(answer).problem;
  } catch {
    return answer;
  }
}
