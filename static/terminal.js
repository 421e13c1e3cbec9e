// Joins xterm.js to a seat. src/gateway/browser-terminal.ts is the other end.
{
	const element = document.getElementById("terminal");
	if (element) startTerminal(element);

	function startTerminal(element) {
		const status = document.getElementById("terminal-status");
		const reopen = document.getElementById("terminal-reopen");
		const { fontFamily, backgroundColor, color } = getComputedStyle(element);
		const terminal = new Terminal({
			fontFamily,
			fontSize: 14,
			scrollback: 5000,
			minimumContrastRatio: 4.5,
			theme: { background: backgroundColor, foreground: color },
		});
		const fit = new FitAddon.FitAddon();
		terminal.loadAddon(fit);
		terminal.open(element);
		fit.fit();
		new ResizeObserver(() => fit.fit()).observe(element);

		let socket;
		const send = (message) => socket.readyState === WebSocket.OPEN && socket.send(message);
		const sendSize = () => send(JSON.stringify({ columns: terminal.cols, rows: terminal.rows }));
		const sendBytes = (bytes) => {
			// The server takes no frame above 64 KB, and a paste can be larger.
			for (let at = 0; at < bytes.length; at += 16384) send(bytes.subarray(at, at + 16384));
		};

		const connect = () => {
			const address = new URL(
				`${element.dataset.socket}&columns=${terminal.cols}&rows=${terminal.rows}`,
				location.href,
			);
			address.protocol = address.protocol.replace("http", "ws");
			status.textContent = "Connecting…";
			reopen.hidden = true;
			socket = new WebSocket(address);
			socket.binaryType = "arraybuffer";
			socket.onopen = () => {
				status.textContent = "Connected";
				document.getElementById("deadline")?.remove();
				sendSize();
				terminal.focus();
			};
			socket.onmessage = ({ data }) => {
				terminal.write(new Uint8Array(data), () => send(JSON.stringify({ drawn: data.byteLength })));
			};
			socket.onclose = ({ reason }) => {
				status.textContent = reason || "Not connected. Check your network, and that your reservation is still on.";
				reopen.hidden = false;
			};
		};

		terminal.onData((text) => sendBytes(new TextEncoder().encode(text)));
		terminal.onBinary((text) => sendBytes(Uint8Array.from(text, (character) => character.charCodeAt(0))));
		terminal.onResize(sendSize);
		// The shell needs Tab, so Shift+Tab is the keyboard's way out.
		terminal.attachCustomKeyEventHandler((event) => !(event.key === "Tab" && event.shiftKey));
		document.getElementById("terminal-reader").addEventListener("change", ({ target }) => {
			terminal.options.screenReaderMode = target.checked;
		});
		reopen.addEventListener("click", () => {
			terminal.reset();
			connect();
		});
		connect();
	}
}
