import type { Invitation } from "../../src/lab/manage/invitations.js";
import type { LocalTime } from "../../src/time/words.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { DownloadLink, Heading, type Link } from "../manage/frame.js";
import { Table } from "../manage/list.js";

interface InvitationsProps {
	invitations: (Invitation & { link: string })[];
	download: Offer;
	back: Link;
	time: LocalTime;
	/** Whether the site mails each link to its user. */
	areMailed: boolean;
}

/** The links to pass on to invited users. */
export function InvitationsPage({ invitations, download, back, time, areMailed }: InvitationsProps): Html {
	const how = areMailed
		? "Each person with an email address is mailed their link. Send anyone else theirs."
		: "Send each person their own link.";
	const about = `${how} It works once, and whoever opens it chooses that account's password.`;
	return (
		<>
			<Heading title="Invitations" about={about} back={back}>
				<DownloadLink to={download.href} />
			</Heading>
			<div class="panel">
				<Table
					label="Invitations"
					wordy
					rows={invitations}
					empty="None of these links is still open."
					columns={[
						{
							title: "User",
							cell: ({ user }) => (
								<>
									{user.login}
									<span class="hint long">{user.email || (areMailed && "No email address")}</span>
								</>
							),
						},
						{ title: "Link", cell: ({ link }) => <code class="invitation">{link}</code> },
						{ title: "Works until", kind: "minor", cell: ({ expiresAt }) => time.moment(expiresAt) },
					]}
				/>
			</div>
		</>
	);
}
