using System.Net;
using System.Net.Sockets;

namespace CncAdvisor.Testing;

/// <summary>Loopback ports that stay ours while a server is down: below the system's own range, and locked against other test processes.</summary>
public static class Ports
{
    private static readonly List<FileStream> Held = [];

    public static int Take()
    {
        var locks = Directory
            .CreateDirectory(Path.Combine(Path.GetTempPath(), $"cncadvisor-ports-{Environment.UserName}"))
            .FullName;
        for (; ; )
        {
            var port = Random.Shared.Next(20_000, 30_000);
            try
            {
                lock (Held)
                    Held.Add(
                        new FileStream(
                            Path.Combine(locks, $"{port}"),
                            FileMode.OpenOrCreate,
                            FileAccess.ReadWrite,
                            FileShare.None,
                            1,
                            FileOptions.DeleteOnClose
                        )
                    );
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return port;
            }
            catch (Exception e) when (e is IOException or SocketException)
            {
                // Taken; try another.
            }
        }
    }

    public static async Task<bool> AnswersAsync(int port)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    }
}
