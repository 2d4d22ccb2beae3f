namespace CncAdvisor.Dashboard.Forms;

/// <summary>
/// Works out a page's result away from its thread, so that typing never waits. Requests that come meanwhile are passed over for
/// the newest. It is used from the page's thread alone.
/// </summary>
/// <param name="explain">Says why a request has no result.</param>
/// <param name="show">Draws the page again.</param>
internal sealed class Solving<TRequest, TResult>(
    Func<TRequest, TResult> solve,
    Func<Exception, string> explain,
    Action show
)
    where TRequest : class
    where TResult : class
{
    private TRequest? wanted;

    public bool IsBusy { get; private set; }

    /// <summary>While a request is worked on, this is still that of the one before.</summary>
    public TResult? Result { get; private set; }
    public string? Refusal { get; private set; }

    /// <param name="request">Null for no result.</param>
    public void Ask(TRequest? request)
    {
        if (Equals(request, wanted))
            return;
        wanted = request;
        if (!IsBusy)
            _ = RunAsync();
    }

    /// <summary>Long work may ask this from its own thread, and give up with an <see cref="OperationCanceledException"/>.</summary>
    public bool Wants(TRequest request) => ReferenceEquals(request, Volatile.Read(ref wanted));

    private async Task RunAsync()
    {
        IsBusy = true;
        TRequest? request;
        do
        {
            request = wanted;
            (Result, Refusal) = request is null ? default : await OutcomeAsync(request);
        } while (!ReferenceEquals(request, wanted));
        IsBusy = false;
        show();
    }

    private async Task<(TResult?, string?)> OutcomeAsync(TRequest request)
    {
        try
        {
            return (await Task.Run(() => solve(request)), null);
        }
        catch (OperationCanceledException)
        {
            return default;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return (null, explain(failure));
        }
    }
}
