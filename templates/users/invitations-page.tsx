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
}

/** The links to pass on to invited users. */
export function InvitationsPage({ invitations, download, back, time }: InvitationsProps): Html {
	const about = "Send each person their own link. It works once, and whoever opens it chooses that account's password.";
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
									<span class="hint long">{user.email}</span>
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
