import type { Html } from "../html.js";

interface CookieLostProps {
	title: string;
	advice: string;
	publicUrl: string | undefined;
	retry: string;
}

/** Explains a sign-in that succeeded and did not stick. */
export function CookieLost({ title, advice, publicUrl, retry }: CookieLostProps): Html {
	return (
		<div class="panel medium stack">
			<h1>{title}</h1>
			<p>{advice} The likely causes are these:</p>
			<ul class="bullets">
				{publicUrl && (
					<li>
						You came by another address than <a href={publicUrl}>{publicUrl}</a>.
						{publicUrl.startsWith("https:") && " The cookie is only kept over HTTPS."}
					</li>
				)}
				<li>Your browser, or an extension in it, blocks cookies for this site.</li>
				<li>The site is open inside another site or an app. Open it in a tab of its own.</li>
				<li>Another site on this domain has set a cookie with the same name. Clear your cookies.</li>
				<li>A proxy in front of the site removes cookies. The people who run the lab can check that.</li>
			</ul>
			<p>
				<a class="button primary" href={retry}>
					Try again
				</a>
			</p>
		</div>
	);
}
