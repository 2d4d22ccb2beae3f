using System.CommandLine;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Commands;

internal static class TrustCommand
{
    public static Command Create()
    {
        var thumbprint = new Argument<string?>("THUMBPRINT")
        {
            Description = "The server's; without it, the servers that have been seen are listed",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var revoke = Options.Flag("--revoke", "Take the trust away again, from the next connection on");
        return new Command("trust", "Accept an OPC UA server's certificate") { thumbprint, revoke, Options.Data }.Does(
            given =>
            {
                var folder = DataFolder.Create(given.GetValue(Options.Data)!);
                var (certificates, trusted) = (new Certificates(folder), !given.GetValue(revoke));
                if (given.GetValue(thumbprint) is not { } wanted)
                {
                    Output.Print(
                        new Sheet(
                            "OPC UA servers",
                            ["Thumbprint", "Trusted", "Subject", "Expires"],
                            [
                                .. certificates
                                    .Servers()
                                    .Select(server =>
                                        (object?[])
                                            [
                                                server.Thumbprint,
                                                server.Trusted ? "yes" : "no",
                                                server.Subject,
                                                $"{server.Expires:yyyy-MM-dd}",
                                            ]
                                    ),
                            ]
                        )
                        {
                            Notes =
                            [
                                $"Controls must trust this service's certificate in turn: {certificates.TargetFor("").CertificateFile} (a .der lies beside it).",
                            ],
                        }
                    );
                    return;
                }
                if (!certificates.SetTrust(wanted, trusted))
                    throw new InputException(
                        $"No server has shown the thumbprint {wanted} to {folder}; `cncadvisor trust` lists those that have. Check --data."
                    );
                using var database = new Database(folder);
                new History(database).Audit(
                    new(
                        DateTimeOffset.UtcNow,
                        Environment.UserName,
                        null,
                        trusted ? "trust server" : "revoke trust",
                        wanted
                    )
                );
                Console.WriteLine(
                    trusted ? "Trusted. A running service connects within a few seconds." : "No longer trusted."
                );
            }
        );
    }
}
