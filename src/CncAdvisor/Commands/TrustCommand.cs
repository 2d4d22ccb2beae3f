using System.CommandLine;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Commands;

internal static class TrustCommand
{
    private static readonly Argument<string?> Thumbprint = new("THUMBPRINT")
    {
        Description = "The server's; without it, the servers that have been seen are listed",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<bool> Revoke = Options.Flag(
        "--revoke",
        "Take the trust away again, from the next connection on"
    );

    public static Command Create() =>
        new Command("trust", "Accept an OPC UA server's certificate") { Thumbprint, Revoke, Options.Data }.Does(Run);

    private static void Run(ParseResult given)
    {
        var folder = DataFolder.Create(given.GetValue(Options.Data)!);
        if (given.GetValue(Thumbprint) is { } thumbprint)
            SetTrust(folder, thumbprint, isTrusted: !given.GetValue(Revoke));
        else
            List(new Certificates(folder));
    }

    private static void List(Certificates certificates)
    {
        var own = certificates.TargetFor("").CertificateFile;
        var sheet = new Sheet(
            "OPC UA servers",
            ["Thumbprint", "Trusted", "Subject", "Expires"],
            [.. certificates.Servers().Select(RowOf)]
        );
        Output.Print(
            sheet with
            {
                Notes = [$"Controls must trust this service's certificate in turn: {own} (a .der lies beside it)."],
            }
        );
    }

    private static object?[] RowOf(KnownServer server) =>
        [server.Thumbprint, server.Trusted ? "yes" : "no", server.Subject, $"{server.Expires:yyyy-MM-dd}"];

    private static void SetTrust(string folder, string thumbprint, bool isTrusted)
    {
        if (!new Certificates(folder).SetTrust(thumbprint, isTrusted))
            throw new InputException(
                $"No server has shown the thumbprint {thumbprint} to {folder}; `cncadvisor trust` lists those that have. Check --data."
            );
        using var database = new Database(folder);
        var action = isTrusted ? "trust server" : "revoke trust";
        new History(database).Audit(new(DateTimeOffset.UtcNow, Environment.UserName, null, action, thumbprint));
        Console.WriteLine(
            isTrusted ? "Trusted. A running service connects within a few seconds." : "No longer trusted."
        );
    }
}
