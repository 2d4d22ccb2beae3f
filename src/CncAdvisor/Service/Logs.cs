namespace CncAdvisor.Service;

internal static class Logs
{
    /// <summary>Logs go to stderr, so that stdout holds only what a command prints.</summary>
    public static ILoggingBuilder AddToStderr(this ILoggingBuilder logging, bool json = false)
    {
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (json)
        {
            return logging.AddJsonConsole(line =>
            {
                line.UseUtcTimestamp = true;
                line.TimestampFormat = "O";
            });
        }
        return logging.AddSimpleConsole(line =>
        {
            line.SingleLine = true;
            line.TimestampFormat = "HH:mm:ss ";
        });
    }

    /// <summary>The framework tells only of what is wrong.</summary>
    public static ILoggingBuilder QuietFramework(this ILoggingBuilder logging) =>
        logging
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.StaticFiles", LogLevel.Error);
}
