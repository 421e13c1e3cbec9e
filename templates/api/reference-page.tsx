import type { Field, Operation, Reference } from "../../src/api/json/reference.js";
import type { Html } from "../html.js";

interface ReferenceProps extends Reference {
	/** The API's address in full. */
	root: string;
	links: Record<"document" | "tokens", string>;
}

const anchorOf = (title: string): string => `topic-${title.toLowerCase().replaceAll(" ", "-")}`;

/** Every route of the JSON API, with what it takes and gives. */
export function ReferencePage({ topics, schemas, errors, root, links }: ReferenceProps): Html {
	const contents = ["Basics", ...topics.map(({ title }) => title), "Objects", "Errors"];
	return (
		<div class="reference">
			<header class="row spread">
				<h1>JSON API</h1>
				<p class="row">
					<a class="button" href={links.document}>
						OpenAPI document
					</a>
					<a class="button primary" href={links.tokens}>
						Your tokens
					</a>
				</p>
			</header>
			<nav aria-label="On this page">
				{contents.map((title) => (
					<a href={`#${anchorOf(title)}`}>{title}</a>
				))}
			</nav>
			<div class="stack">
				<Basics root={root} />
				{topics.map(({ title, about, operations }) => (
					<section class="panel" id={anchorOf(title)}>
						<h2>{title}</h2>
						<p class="hint">{about}</p>
						{operations.map((operation) => (
							<OperationDetails {...operation} root={root} />
						))}
					</section>
				))}
				<section class="panel stack" id={anchorOf("Objects")}>
					<h2>Objects</h2>
					{schemas.map(({ name, about, forms }) => (
						<div id={`object-${name}`}>
							<h3>{name}</h3>
							{about && <p class="hint">{about}</p>}
							{forms.map((fields, index) => (
								<>
									{forms.length > 1 && <p class="form">{index === 0 ? "Either" : "Or"}</p>}
									<Fields fields={fields} marks="optional" />
								</>
							))}
						</div>
					))}
				</section>
				<section class="panel stack" id={anchorOf("Errors")}>
					<h2>Errors</h2>
					<dl>
						{errors.map(({ code, status, title }) => (
							<div id={code}>
								<dt>
									<code>{code}</code>
								</dt>
								<dd>
									<span class="type">{status}</span> {title}.
								</dd>
							</div>
						))}
					</dl>
				</section>
			</div>
		</div>
	);
}

function Basics({ root }: { root: string }): Html {
	return (
		<section class="panel stack" id={anchorOf("Basics")}>
			<h2>Basics</h2>
			<p>Send a token with each request. It can do all that its user can.</p>
			<code class="whole">{`curl -H "Authorization: Bearer $TOKEN" ${root}/me`}</code>
			<ul class="points">
				<li>
					A time has its offset, as in <code>2031-03-09T14:30:00+01:00</code>. Replies are in UTC.
				</li>
				<li>
					A list comes a page at a time. Ask for its <code>nextPage</code> until that is null.
				</li>
				<li>PATCH changes only the fields that you send. A field that is not known is an error.</li>
				<li>
					An error is a <a href="#object-Problem">Problem</a>. A request that fails changes nothing.
				</li>
				<li>
					With an <code>Idempotency-Key</code> header, a booking can be sent again after a time-out and is made once.
				</li>
				<li>Replies may gain fields and values. None is renamed or taken away.</li>
			</ul>
		</section>
	);
}

function OperationDetails(props: Operation & { root: string }): Html {
	const { name, method, path, summary, about, takes, example, status, reply, errors, root } = props;
	const command = [
		`curl${method === "GET" ? "" : ` -X ${method}`} -H "Authorization: Bearer $TOKEN" ${root}${path.replace(/\{\w+\}/g, "1")}`,
		...(example ? [`-H "Content-Type: application/json" -d '${example}'`] : []),
	];
	return (
		<details id={name}>
			<summary>
				<span class={`method ${method.toLowerCase()}`}>{method}</span>
				<code>{path}</code>
				<span>{summary}</span>
			</summary>
			<div class="stack">
				{about && <p>{about}</p>}
				{takes.length > 0 && <Fields fields={takes} marks="required" />}
				<code class="whole">{command.join(" ")}</code>
				<p>
					Answers {status} with {reply ? <a href={`#object-${reply}`}>{reply}</a> : "no body"}. In a generated client it
					is <code>{name}</code>.
				</p>
				{errors.length > 0 && (
					<p class="row">
						Can fail with
						{errors.map((code) => (
							<a href={`#${code}`}>
								<code>{code}</code>
							</a>
						))}
					</p>
				)}
			</div>
		</details>
	);
}

/** `marks` is whichever is the exception. */
function Fields({ fields, marks }: { fields: Field[]; marks: "required" | "optional" }): Html {
	return (
		<dl>
			{fields.map(({ name, type, refersTo, required, about }) => (
				<div>
					<dt>
						<code>{name}</code> {required === (marks === "required") && <span class="type">{marks}</span>}
					</dt>
					<dd>
						<span class="type">{refersTo ? <a href={`#object-${refersTo}`}>{type}</a> : type}</span> {about}
					</dd>
				</div>
			))}
		</dl>
	);
}
