import { describe, expect, test } from "vitest";
import { people, refusal, roster } from "./reading.js";

const ann = "asample|Ann|Sample|ann@example.edu";
const annByAddress = "ann@example.edu|Ann|Sample|ann@example.edu";
const annWithNoAddress = "asample|Ann|Sample|";

describe("products", () => {
	test.each([
		[
			"Canvas",
			`Student,ID,SIS User ID,SIS Login ID,Quiz\n,,,,Manual Posting\n    Points Possible,,,,10\n"Sample, Ann",1,2,ASample,9\n"Élève, Essai",3,,${"3f".repeat(20)},`,
			annWithNoAddress,
		],
		[
			"Canvas with split names",
			"LastName;FirstName;ID;SIS Login ID;Quiz\nPoints Possible;;;;10,5\nSample;Ann;1;asample;9,5\nStudent;Test;2;;",
			annWithNoAddress,
		],
		["Moodle", '"First name",Surname,"ID number","Email address"\nAnn,Sample,007,Ann@Example.edu', annByAddress],
		["German Moodle", "Vorname,Nachname,Anmeldename,E-Mail-Adresse\nAnn,Sample,asample,ann@example.edu", ann],
		["French Moodle", "Prénom,Nom de famille,Adresse de courriel\nAnn,Sample,ann@example.edu", annByAddress],
		[
			"Blackboard",
			'"Last Name"\t"First Name"\t"Student ID"\t"Username"\n"Sample"\t"Ann"\t""\t"asample"\n"T_PreviewUser"\t"T"\t\t"t_previewuser"',
			annWithNoAddress,
		],
		["Brightspace", "OrgDefinedId,Username,End-of-Line Indicator\n#01,#0042,#", "0042|||"],
		["Sakai's gradebook", 'Student ID,Name,Quiz [10]\nasample,"Sample, Ann",9', annWithNoAddress],
		["GitHub Classroom", "github_username,roster_identifier,points_awarded\nsample-1,asample,3", "asample|||"],
		[
			"Google Groups",
			"Members for group cs101\nEmail address,Nickname,Group status\nann@example.edu,Ann Sample,member",
			annByAddress,
		],
		[
			"Google Classroom",
			"Last Name,First Name,Email Address,Quiz\nDate,,,1 Sep\nPoints,,,10\nClass average,,,9\nSample,Ann,ann@example.edu,9",
			annByAddress,
		],
		[
			"OneRoster",
			"sourcedId,status,role,username,userIds,givenName,familyName,identifier,email\nu1,,student,asample,{x:1},Ann,Sample,9,ann@example.edu",
			ann,
		],
		["Gradescope", "Name,SID,Email,Role\nAnn Sample,9,ann@example.edu,Student", annByAddress],
		["French Excel", "Nom;Prénom;Identifiant;Courriel\r\nSample;Ann;asample;ann@example.edu\r\n", ann],
		["a Markdown table", "| Login | Name |\n| --- | --- |\n| asample | Ann Sample |", annWithNoAddress],
		["a fenced block", "```csv\nlogin,name\nasample,Ann Sample\n```\n", annWithNoAddress],
	])("%s gives its one person and nothing else", async (_, file, person) => {
		expect(await people(file)).toEqual([person]);
	});

	test("someone who is banned or to be deleted is reported and left out", async () => {
		expect(await people("Email address,Group status\nann@example.edu,banned")).toEqual(['2: The status is "banned"']);
	});
});

describe("columns", () => {
	test("the login comes from the most trusted column, wherever it stands", async () => {
		const order = ["SIS Login ID", "Username", "User ID", "identifier", "Email", "Student ID"];
		for (const at of order.keys()) {
			const header = order.slice(at).reverse();
			const row = header.map((heading) => `c${order.indexOf(heading)}@example.edu`);
			expect((await roster(`${header}\n${row}`)).people[0]?.login).toBe(`c${at}@example.edu`);
		}
	});

	test.each(["ID", "SIS User ID", "OrgDefinedId", "SID", "ID number", "sourcedId", "github_username"])(
		"%s is never taken for a login",
		async (heading) => {
			expect(await refusal(roster(`Name,${heading}\nAnn Sample,1`))).toMatch(/Line 1: no column holds logins/);
			expect(await refusal(roster(`${heading}\n1`))).toMatch(/Line 1: no column holds logins/);
		},
	);

	test("the address stands in for a missing login, and a login never fills the address", async () => {
		expect((await roster("Login,Email\n,ann@example.edu\nbo@example.edu,")).people).toMatchObject([
			{ line: 2, login: "ann@example.edu", email: "ann@example.edu", loginIsAddress: true },
			{ line: 3, login: "bo@example.edu", email: "", loginIsAddress: false },
		]);
	});

	test("a heading that stands twice is refused only if the columns disagree", async () => {
		expect(await people("Login,Login\na,a")).toEqual(["a|||"]);
		expect(await refusal(roster("Login,Login\na,a\nb,c"))).toMatch(/Line 1: two columns .* differ on line 3/);
	});

	test("a second header changes the order of the columns below it", async () => {
		expect(await people("Login,Name\na,A One\nLogin,Name\nName,Login\nB Two,b")).toEqual(["a|A|One|", "b|B|Two|"]);
	});
});

describe("rows", () => {
	test("a repeat appears once, and is reported if it says something else", async () => {
		expect(await people("Login,Name\na,A One\nA,A One\na,B Two")).toEqual([
			"a|A|One|",
			expect.stringMatching(/^4: Already on line 2/),
		]);
	});

	test.each([
		["a b,Ann,", /only letters/],
		[",Ann Sample,", /neither a login/],
		["a,Ann,ann at example", /not an email address/],
		["4.1E+11,Ann,", /rewritten this login/],
		["#REF!,Ann,", /only letters/],
		["a,Sample, Ann,ann@example.edu", /more cells than the header/],
		["Total,,", /totals/],
	])("the row %s is reported with its reason", async (row, reason) => {
		expect((await roster(`Login,Name,Email\nb,,\n${row}`)).skipped).toMatchObject([
			{ line: 3, reason: expect.stringMatching(reason) },
		]);
	});

	test("people who were sorted above the header are reported, and titles are not", async () => {
		expect(await people("Course:,CS101\na,A One\nLogin,Name\nz,Z Two")).toEqual([
			"z|Z|Two|",
			expect.stringMatching(/^2: This row is above the header/),
		]);
	});

	test("a delimiter at the end of every row does no harm", async () => {
		expect(await people("Login,Name\na,A One,\nb,B Two,")).toEqual(["a|A|One|", "b|B|Two|"]);
	});

	test("what spreadsheets and word processors add to a value is taken off", async () => {
		const logins = (await roster('Login,x\n="007",\n\'008,\n\u200bo’sample\u00a0,')).people.map(({ login }) => login);
		expect(logins).toEqual(["007", "008", "o'sample"]);
	});

	test("lines are counted through blank rows and line breaks in cells", async () => {
		const read = await roster('sep=;\r\nLogin;Notes\r\n\r\na;"one\r\ntwo"\r\nb;');
		expect(read.people.map(({ line }) => line)).toEqual([4, 6]);
	});

	test("quotes within a name stay, and one that is never closed stops the import", async () => {
		expect(await people('Login,Name\na,Ann "Nan" Sample')).toEqual(['a|Ann "Nan"|Sample|']);
		expect(await refusal(roster('Login,Name\na,"Ann\nb,Bo'))).toMatch(/Line 2: a quotation mark/);
		expect(await refusal(roster('Login,Name\na,"Ann\nb,"Bo"\nc,Cy'))).toMatch(/Line 2: a quotation mark/);
	});
});

describe("lists with no header", () => {
	test.each(["a\nsid\n007", "Students\na\n\n# late\nsid\n007", '"a"\n"sid"\n"007"'])(
		"%j is three logins",
		async (file) => {
			expect(await people(file)).toEqual(["a|||", "sid|||", "007|||"]);
		},
	);

	test.each([
		"Sample, Ann <Ann@example.edu>; bo@example.edu",
		'To: "Sample, Ann" <ann@example.edu>, bo@example.edu <bo@example.edu>,',
		"'Ann Sample' <mailto:ann@example.edu>\nbo@example.edu",
		"Ann Sample (ann@example.edu); <bo@example.edu>",
		"Ann Sample <ann@example.edu> <bo@example.edu>",
	])("%j is two people", async (file) => {
		expect(await people(file)).toEqual([annByAddress, "bo@example.edu|||bo@example.edu"]);
	});

	test.each(["a, b, 007", "a;b;007;"])("%j is three logins on one line", async (file) => {
		expect(await people(file)).toEqual(["a|||", "b|||", "007|||"]);
	});

	test("an entry that was wrapped onto the next line is put together", async () => {
		expect(await people("<bo@example.edu>; Sample,\nAnn <ann@example.edu>")).toContain(annByAddress);
	});

	test("a recipient with no address is reported", async () => {
		expect(await people("Ann Sample <ann@example.edu>; Dummy, Bo; Staff")).toEqual([
			annByAddress,
			expect.stringMatching(/^1: /),
			expect.stringMatching(/^1: /),
		]);
	});

	test.each(["a,Ann,Sample\nb,Bo,Dummy", "a,Ann,Sample,ann@example.edu", "Sample, Ann", "a\tb"])(
		"%j is refused, since nothing says which column is the login",
		async (file) => {
			expect(await refusal(roster(file))).toMatch(/^unreadable-file: Line 1: .* several columns/);
		},
	);

	test("a file with nobody in it is refused, so that it cannot empty a group", async () => {
		expect(await refusal(roster(" \n"))).toMatch(/empty/);
		expect(await refusal(roster("Login,Name\n"))).toMatch(/no people follow/);
	});
});
