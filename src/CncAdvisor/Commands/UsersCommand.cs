using System.CommandLine;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Spectre.Console;

namespace CncAdvisor.Commands;

internal static class UsersCommand
{
    private const int ShortestPassword = 8;
    private const int LongestName = 100;

    private static readonly Argument<string> Name = new("NAME");

    private static readonly Option<string?> RoleName = Options.Text(
        "--role",
        "ROLE",
        "viewer, supervisor or engineer",
        required: true
    );

    public static Command Create() =>
        new("users", "Manage the dashboard's users and API tokens")
        {
            Options.Data,
            new Command(
                "add",
                "Add a user, or set their role and password anew, which ends their tokens; the password is read from the terminal or stdin"
            )
            {
                Name,
                RoleName,
            }.Does(Add),
            new Command("remove", "Remove a user and their tokens") { Name }.Does(given =>
                Change(given, "remove user", mustExist: true, (users, name) => users.Remove(name))
            ),
            new Command("token", "Print a new API token with a user's role; it is shown only now") { Name }.Does(
                given =>
                    Change(given, "create token", mustExist: true, (users, name) =>
                        Console.WriteLine(users.NewToken(name))
                    )
            ),
            new Command("revoke", "Revoke all of a user's tokens") { Name }.Does(given =>
                Change(given, "revoke tokens", mustExist: true, (users, name) => users.RevokeTokens(name))
            ),
            new Command("open", "With every user removed, let loopback in again without a sign-in").Does(Open),
            new Command("list", "List the users").Does(List),
        };

    /// <summary>Never from an argument, where every process on the host could read it.</summary>
    public static string ReadPassword() =>
        Console.IsInputRedirected
            ? Console.ReadLine()?.TrimStart('\uFEFF') ?? ""
            : AnsiConsole
                .Create(
                    new AnsiConsoleSettings
                    {
                        Out = new AnsiConsoleOutput(Console.Error),
                        Interactive = InteractionSupport.Yes,
                    }
                )
                .Prompt(new TextPrompt<string>("Password:").Secret(null));

    private static void Add(ParseResult given)
    {
        var role = given.Choice<Role>(RoleName)!.Value;
        var name = given.GetValue(Name)!;
        var isPrintable = name == name.Trim() && !name.Any(char.IsControl);
        if (name.Length is 0 or > LongestName || !isPrintable)
            throw new InputException($"NAME must be 1 to {LongestName} printable characters.");
        if (ReadPassword() is not { Length: >= ShortestPassword } password)
            throw new InputException($"The password must have at least {ShortestPassword} characters.");
        Change(given, $"set user as {role.Key()}", mustExist: false, (users, _) =>
            users.Save(new(name, role, Accounts.Hash(password)))
        );
    }

    private static void List(ParseResult given)
    {
        using var database = new Database(given.GetValue(Options.Data)!);
        var rows = new Users(database).All().Select(user => (object?[])[user.Name, user.Role.Key()]);
        Output.Print(new Sheet("Users", ["Name", "Role"], [.. rows]));
    }

    private static void Open(ParseResult given)
    {
        using var database = new Database(given.GetValue(Options.Data)!);
        var users = new Users(database);
        if (users.Any())
            throw new InputException("There are still users; remove each with `cncadvisor users remove` first.");
        Audited(database, "open without sign-in", "", users.OpenToLoopback);
        Console.Error.WriteLine("Done: anyone on this machine may now use the dashboard as an engineer.");
    }

    private static void Change(ParseResult given, string action, bool mustExist, Action<Users, string> change)
    {
        using var database = new Database(given.GetValue(Options.Data)!);
        var users = new Users(database);
        var name = given.GetValue(Name)!;
        if (mustExist && users.Find(name) is null)
            throw new InputException(
                $"There is no user \"{name}\" in {given.GetValue(Options.Data)}; see `cncadvisor users list`."
            );
        Audited(database, action, name, () => change(users, name));
        Console.Error.WriteLine($"Done: {action}, {name}.");
        if (!users.Any())
            Console.Error.WriteLine("Nobody can sign in now. Add a user, or run `cncadvisor users open`.");
    }

    private static void Audited(Database database, string action, string detail, Action change) =>
        database.InTransaction(() =>
        {
            change();
            new History(database).Audit(new(DateTimeOffset.UtcNow, Environment.UserName, null, action, detail));
        });
}
