using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MimeKit;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.ComponentModel;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace CncAdvisor.EndToEnd;

/// <summary>A real SMTP server on loopback. With a certificate it offers STARTTLS, and asks for a sign-in.</summary>
internal sealed class MailServer((string Certificate, string Key)? tls = null) : IDisposable
{
    public const string Password = "mail-s3cr3t";

    private readonly CancellationTokenSource stop = new();

    public int Port { get; } = Ports.Take();
    public ConcurrentQueue<MimeMessage> Taken { get; } = [];

    public MailServer Start()
    {
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(Listen).Build();
        var services = new ServiceProvider();
        services.Add(new Inbox(Taken));
        services.Add(new DelegatingUserAuthenticator((_, password) => password == Password));
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(stop.Token);
        return this;
    }

    public void Dispose() => stop.Cancel();

    private void Listen(EndpointDefinitionBuilder endpoint)
    {
        endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port));
        if (tls is var (certificate, key))
            endpoint.AuthenticationRequired().Certificate(X509Certificate2.CreateFromPemFile(certificate, key));
    }

    /// <summary>It has no mailbox "nobody".</summary>
    private sealed class Inbox(ConcurrentQueue<MimeMessage> taken) : MessageStore
    {
        public override async Task<SmtpResponse> SaveAsync(
            ISessionContext context,
            IMessageTransaction transaction,
            ReadOnlySequence<byte> buffer,
            CancellationToken cancellationToken
        )
        {
            if (transaction.To[0].User == "nobody")
                return SmtpResponse.MailboxUnavailable;
            taken.Enqueue(await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken));
            return SmtpResponse.Ok;
        }
    }
}
