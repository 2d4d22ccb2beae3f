using Polly;
using Polly.Retry;

namespace CncAdvisor.Links;

/// <summary>A failure whose message is ready for a controls engineer.</summary>
public sealed class LinkException(string message) : Exception(message)
{
    /// <summary>Trying again soon could lock the account.</summary>
    internal bool IsSignInRefused { get; init; }

    /// <summary>Of the server's certificate, where all that is wrong is that nobody has trusted it yet.</summary>
    public string? UntrustedThumbprint { get; init; }
}

public static class Retry
{
    internal static readonly TimeSpan AfterRefusedSignIn = TimeSpan.FromMinutes(30);

    /// <summary>Every call to a peer ends by then. Client libraries drop their own deadlines once they are given a token.</summary>
    public static ResiliencePipeline Deadline { get; } =
        new ResiliencePipelineBuilder().AddTimeout(TimeSpan.FromSeconds(10)).Build();

    /// <summary>For work that someone waits for: a busy peer gets a few more tries, and any other failure stands.</summary>
    internal static ResiliencePipeline WhileBusy { get; } =
        new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = new PredicateBuilder().Handle<Polly.Timeout.TimeoutRejectedException>(),
                    MaxRetryAttempts = 5,
                    Delay = TimeSpan.Zero,
                }
            )
            .Build();

    /// <summary>Tries until it works, waiting from a fifth of a second up to five, and long after a refused sign-in.</summary>
    public static ResiliencePipeline Forever(Action<string> onFailure) =>
        new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is not null
                                && !attempt.Context.CancellationToken.IsCancellationRequested
                        ),
                    MaxRetryAttempts = int.MaxValue,
                    BackoffType = DelayBackoffType.Exponential,
                    Delay = TimeSpan.FromSeconds(0.2),
                    MaxDelay = TimeSpan.FromSeconds(5),
                    UseJitter = true,
                    DelayGenerator = attempt =>
                        ValueTask.FromResult<TimeSpan?>(
                            attempt.Outcome.Exception is LinkException { IsSignInRefused: true }
                                ? AfterRefusedSignIn
                                : null
                        ),
                    OnRetry = attempt =>
                    {
                        onFailure(Describe(attempt.Outcome.Exception!));
                        return default;
                    },
                }
            )
            .Build();

    public static string Describe(Exception e) =>
        e is Polly.Timeout.TimeoutRejectedException
            ? "no answer within 10 s"
            : string.Join(
                ' ',
                e.GetBaseException().Message.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            );
}
