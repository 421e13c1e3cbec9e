import { mailTemplate } from "./mail.js";
import { metricsTemplate } from "./metrics.js";
import type { Settings } from "./settings.js";
import { upkeepTemplate } from "./upkeep.js";

/** The commented `carrel.toml` that a new data folder gets. */
export function settingsTemplate(settings: Settings): string {
	const { site, server, sign_in, reservations, blocks, limits, seats, homes, sandbox, example } = settings;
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
# The address that users type, if a proxy stands in front. It may have a path.
# With https, the sign-in cookie travels over HTTPS only.
# public_url = "https://lab.example.edu"
# The proxy's own addresses. Only from those does Carrel believe what X-Forwarded-For says of a user's.
# trusted_proxies = ["127.0.0.1"]
# For each user. Before sign-in, each address may make ten times as many.
requests_per_minute = ${server.requests_per_minute}
# Open sockets of browsers and programs, all together.
most_connections = ${server.most_connections}
# "debug" logs every request. The others are "info", "warn", "error" and "silent".
log_level = "${server.log_level}"

[sign_in]
# After this long, a user has to sign in again.
lifetime_hours = ${sign_in.lifetime_hours}
# Whether accounts whose passwords Carrel keeps can sign in. Switch it off only once an admin can get in another way.
local = ${sign_in.local}
# Whether admins with such an account must also give a code from an authenticator app.
admins_need_second_factor = ${sign_in.admins_need_second_factor}

[reservations]
# The length of a reservation made with one click.
default_minutes = ${reservations.default_minutes}
# A ready seat that nobody connects to is released after this long.
connect_within_minutes = ${reservations.connect_within_minutes}
# How far ahead a reservation may start.
days_ahead = ${reservations.days_ahead}
# How long someone who wants a seat now stays on the waitlist.
wait_minutes = ${reservations.wait_minutes}

# Seats that are held for classes.
[blocks]
# The most seats in one block.
most_seats = ${blocks.most_seats}
# Seats that no member has taken go back to everyone this long after the start, unless a block says otherwise.
release_minutes = ${blocks.release_minutes}
# A class's seats are started this long before its time.
start_ahead_minutes = ${blocks.start_ahead_minutes}

# These hold for a user unless one of their groups sets its own.
[limits]
# The longest reservation when it is made, and after extensions.
initial_minutes = ${limits.initial_minutes}
total_minutes = ${limits.total_minutes}
# The most that one extension adds.
extension_minutes = ${limits.extension_minutes}
# How many reservations a user may have at the same time.
at_once = ${limits.at_once}
# How many hours a user may reserve in a week, from Monday to Sunday. Without it there is no quota.
# weekly_hours = 20

[seats]
# The most processes and threads in a container, or of an account on a lab computer.
processes = ${seats.processes}
# The size of each temporary folder in a container, and of a home there that is not kept. They are held in memory.
temp_mb = ${seats.temp_mb}
# The seat for a future reservation is started this long before its time.
start_ahead_minutes = ${seats.start_ahead_minutes}
# Users are warned this long before the end.
warn_minutes = ${seats.warn_minutes}

# The homes that users keep between reservations. Each image sets its own quota.
[homes]
# How often changes are copied from a running seat. A seat that crashes loses what is newer.
save_every_seconds = ${homes.save_every_seconds}
# Homes leave this much of the data folder's disk free, for the database.
keep_free_mb = ${homes.keep_free_mb}

# Limits for each sandbox seat.
[sandbox]
# Processes and threads.
processes = ${sandbox.processes}
# The temporary folders together, with the home if that is not kept. They are kept in memory.
disk_mb = ${sandbox.disk_mb}
# When Carrel runs as root, a seat runs as this uid plus its computer's number. No account may use those uids.
first_uid = ${sandbox.first_uid}

${upkeepTemplate}
${mailTemplate}
${metricsTemplate}
[example]
# Shows the section that docs/tutorial.md builds.
enabled = ${example.enabled}

# Each [[auth]] table is another way to sign in. docs/sign-in.md has them all, and "carrel check" tests them.
# [[auth]]
# id = "campus"
# type = "ldap"
# label = "Campus account"
# affiliation = "Sample College"
# url = "ldaps://ldap.example.edu"
# base_dn = "ou=people,dc=example,dc=edu"
# login_attribute = "uid"
`;
}
