using System.CommandLine;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Spectre.Console;

namespace CncAdvisor.Commands;

internal static class UsersCommand
{
    private const int ShortestPassword = 8;
    private static readonly Argument<string> Name = new("NAME");

    public static Command Create()
    {
        var role = Options.Text("--role", "ROLE", "viewer, supervisor or engineer", required: true);
        return new Command("users", "Manage the dashboard's users and API tokens")
        {
            Options.Data,
            new Command(
                "add",
                "Add a user, or set their role and password anew; the password is read from the terminal or stdin"
            )
            {
                Name,
                role,
            }.Does(given =>
            {
                var chosen = given.Choice<Role>(role)!.Value;
                if (
                    given.GetValue(Name) is not { Length: > 0 and <= 100 } name
                    || name != name.Trim()
                    || name.Any(char.IsControl)
                )
                    throw new InputException("NAME must be 1 to 100 printable characters.");
                if (ReadPassword() is not { Length: >= ShortestPassword } password)
                    throw new InputException($"The password must have at least {ShortestPassword} characters.");
                Change(given, $"set user as {chosen.Key()}", mustExist: false, (users, _) =>
                    users.Save(new(name, chosen, Accounts.Hash(password)))
                );
            }),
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
            new Command("list", "List the users").Does(given =>
            {
                using var database = new Database(given.GetValue(Options.Data)!);
                Output.Print(
                    new Sheet(
                        "Users",
                        ["Name", "Role"],
                        [.. new Users(database).All().Select(user => (object?[])[user.Name, user.Role.Key()])]
                    )
                );
            }),
        };
    }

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

    private static void Change(ParseResult given, string action, bool mustExist, Action<Users, string> change)
    {
        using var database = new Database(given.GetValue(Options.Data)!);
        var (users, name) = (new Users(database), given.GetValue(Name)!);
        if (mustExist && users.Find(name) is null)
            throw new InputException(
                $"There is no user \"{name}\" in {given.GetValue(Options.Data)}; see `cncadvisor users list`."
            );
        database.InTransaction(() =>
        {
            change(users, name);
            new History(database).Audit(new(DateTimeOffset.UtcNow, Environment.UserName, null, action, name));
        });
        Console.Error.WriteLine($"Done: {action}, {name}.");
    }
}
