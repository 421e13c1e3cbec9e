import type { PropsWithChildren } from "hono/jsx";
import type { NativeCommands, Tunnel } from "../../src/gateway/native-clients.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";

export interface SshDetails {
	commands: NativeCommands;
	password: string;
	fingerprint: string;
	/** The page on which a user adds their own key. */
	addKey: string;
}

export interface RdpDetails {
	file: Offer;
	account: string | null;
	/** The account's, if that is not the one for SSH. */
	password: string | false;
}

/** The SSH command, and folded away, what else goes through the gateway. */
export function Ssh({
	commands,
	password,
	fingerprint,
	addKey,
	hasDesktop,
}: SshDetails & { hasDesktop: boolean }): Html {
	return (
		<section class="panel stack way-in">
			<h2>From your own terminal</h2>
			<dl class="facts">
				<dt>Run this</dt>
				<dd>
					<code id="ssh-command">{commands.ssh}</code>
				</dd>
				<dt>Password</dt>
				<dd>
					<code id="password">{password}</code>
				</dd>
			</dl>
			<p class="hint">
				The password is for this reservation only, and does not show as you type it. With{" "}
				<a href={addKey}>a key of your own</a> you need none. The first time, you are asked to trust the key{" "}
				<code>{fingerprint}</code>.
			</p>
			<div>
				<HowTo title="Copy files">
					<dl class="facts">
						<dt>To the machine</dt>
						<dd>
							<code>{commands.upload}</code>
						</dd>
						<dt>From it</dt>
						<dd>
							<code>{commands.download}</code>
						</dd>
					</dl>
					<p class="hint">An SFTP program or an editor takes the same name, host, port and password.</p>
				</HowTo>
				<HowTo title="Reach Jupyter or another server on the machine">
					<OpenTunnel {...commands.jupyter} />
					<p>
						Then open <code>http://{commands.jupyter.address}</code> in your browser. For another port, change both
						numbers.
					</p>
				</HowTo>
				{hasDesktop && (
					<HowTo title="Use your own VNC viewer">
						<OpenTunnel {...commands.vnc} />
						<p>
							Then connect the viewer to <code>{commands.vnc.address}</code>. It needs no password.
						</p>
					</HowTo>
				)}
			</div>
		</section>
	);
}

/** The steps to a Remote Desktop session. */
export function Rdp({ file, account, password, tunnel }: RdpDetails & { tunnel: Tunnel }): Html {
	return (
		<section class="panel stack way-in">
			<h2>With Remote Desktop</h2>
			<ol class="numbered">
				<li>
					<OpenTunnel {...tunnel} />
				</li>
				<li>
					Open <a href={file.href}>the Remote Desktop file</a>, or connect your program to <code>{tunnel.address}</code>
					.
				</li>
				<li>
					If it asks, {account ? <SignInAs account={account} /> : "give"}{" "}
					{password ? (
						<>
							the password <code>{password}</code>
						</>
					) : (
						"the same password"
					)}
					. It may warn that it does not know the computer, which is to be expected.
				</li>
			</ol>
		</section>
	);
}

function SignInAs({ account }: { account: string }): Html {
	return (
		<>
			sign in as <code>{account}</code> with
		</>
	);
}

function OpenTunnel({ command }: Tunnel): Html {
	return (
		<div class="tunnel">
			<p>Run this on your own computer, give it the password above, and leave it running. It prints nothing.</p>
			<code>{command}</code>
		</div>
	);
}

function HowTo({ title, children }: PropsWithChildren<{ title: string }>): Html {
	return (
		<details class="how-to">
			<summary>{title}</summary>
			<div class="stack">{children}</div>
		</details>
	);
}
