using System.CommandLine;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.SetUp;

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
        var trust = new ServerTrust(given.GetValue(Options.Data)!);
        if (given.GetValue(Thumbprint) is { } thumbprint)
            SetTrust(trust, thumbprint, isTrusted: !given.GetValue(Revoke));
        else
            List(trust);
    }

    private static void List(ServerTrust trust)
    {
        var own = trust.OwnFile();
        var sheet = new Sheet(
            "OPC UA servers",
            ["Thumbprint", "Trusted", "Subject", "Expires"],
            [.. trust.Servers().Select(RowOf)]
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

    private static void SetTrust(ServerTrust trust, string thumbprint, bool isTrusted)
    {
        trust.Set(thumbprint, isTrusted);
        Console.WriteLine(
            isTrusted ? "Trusted. A running service connects within a few seconds." : "No longer trusted."
        );
    }
}
