using CncAdvisor.Links;
using MimeKit;

namespace CncAdvisor.Shop.Notices;

/// <summary>The server through which notices go out as mail.</summary>
public sealed record MailSettings : IChecked
{
    /// <summary>smtp://HOST:PORT turns to TLS where it can, and must before a password. smtps:// starts with TLS.</summary>
    public required string Server { get; init; }
    public required string From { get; init; }
    public string? Username { get; init; }
    public Secret? Password { get; init; }

    /// <summary>The authority that signed the server's certificate, if the system does not know it.</summary>
    public FileName? CaFile { get; init; }

    /// <summary>Never turns to TLS, as for a relay inside the plant. A password then crosses the network as it is.</summary>
    public bool Unencrypted { get; init; }

    /// <summary>None if any of them is no address.</summary>
    public static List<MailboxAddress> AddressesIn(string text)
    {
        var all = InternetAddressList.TryParse(text, out var parsed) ? parsed.Mailboxes.ToList() : [];
        return all.TrueForAll(mailbox => mailbox.Domain != "") ? all : [];
    }

    public object Check(Problems at)
    {
        var isServer =
            Uri.TryCreate(Server, UriKind.Absolute, out var url)
            && url is { Scheme: "smtp" or "smtps", UserInfo: "", Host.Length: > 0 };
        at.AddIf(
            !isServer,
            "server",
            "must be an address such as smtp://mail.example.org:587; the password goes in its own key."
        );
        at.AddIf(AddressesIn(From) is not [_], "from", $"is \"{From}\"; give one address, such as cnc@example.org.");
        at.AddIf(
            Username is null != Password is null,
            Username is null ? "username" : "password",
            "is missing; give both username and password."
        );
        return this;
    }
}
