import type { Settings } from "./settings.js";

/** The commented `carrel.toml` that a new data folder gets. */
export function settingsTemplate({ site, server, sign_in, reservations, limits, sandbox, example }: Settings): string {
	return `# Carrel's settings. Restart Carrel after a change; seats keep running meanwhile.
# A key that you remove gets its default.

[site]
# Shown at the top of every page.
name = "${site.name}"
# For users who have not chosen a zone of their own.
time_zone = "${site.time_zone}"

[server]
# Where the site and the SSH gateway listen. "0.0.0.0" opens them to other machines.
host = "${server.host}"
port = ${server.port}
ssh_port = ${server.ssh_port}
# The address that users type, if a proxy stands in front. With https, the sign-in cookie travels over HTTPS only.
# public_url = "https://lab.example.edu"
# "debug" logs every request. The others are "info", "warn", "error" and "silent".
log_level = "${server.log_level}"

[sign_in]
# After this long, a user has to sign in again.
lifetime_hours = ${sign_in.lifetime_hours}

[reservations]
# The length of a reservation made with one click.
default_minutes = ${reservations.default_minutes}
# A ready seat that nobody connects to is released after this long.
connect_within_minutes = ${reservations.connect_within_minutes}
# How far ahead a reservation may start.
days_ahead = ${reservations.days_ahead}

# These hold for a user unless one of their groups sets its own.
[limits]
# The longest reservation when it is made, and after extensions.
initial_minutes = ${limits.initial_minutes}
total_minutes = ${limits.total_minutes}
# The most that one extension adds.
extension_minutes = ${limits.extension_minutes}
# How many reservations a user may have at the same time.
at_once = ${limits.at_once}

# Limits for each sandbox seat.
[sandbox]
# Processes and threads.
processes = ${sandbox.processes}
# The home and the temporary folders together. They are kept in memory.
disk_mb = ${sandbox.disk_mb}
# When Carrel runs as root, a seat runs as this uid plus its computer's number. No account may use those uids.
first_uid = ${sandbox.first_uid}

[example]
# Shows the section that docs/tutorial.md builds.
enabled = ${example.enabled}
`;
}
