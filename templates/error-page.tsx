import { Notice } from "./components/notice.js";
import type { Html } from "./html.js";

interface ErrorProps {
	code: string;
	title: string;
	message: string;
	requestId: string;
	back: string;
}

/** An error that took the place of a whole page. */
export function ErrorPage({ title, message, back, ...reference }: ErrorProps): Html {
	return (
		<div class="panel narrow stack">
			<h1>{title}</h1>
			<p>{message}</p>
			<p>
				<a class="button primary" href={back}>
					Go back
				</a>
			</p>
			<Reference {...reference} />
		</div>
	);
}

/** An error that took the place of an update to the page. */
export function ErrorNotice({ title, message, back, ...reference }: ErrorProps): Html {
	return (
		<Notice tone="bad">
			<p>
				<strong>{title}.</strong> {message} <a href={back}>Reload</a>
			</p>
			<Reference {...reference} />
		</Notice>
	);
}

function Reference({ code, requestId }: Pick<ErrorProps, "code" | "requestId">): Html {
	return (
		<p class="hint">
			Reference: <code id="error-code">{code}</code> <code id="request-id">{requestId}</code>
		</p>
	);
}
