using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling.Pooling;

/// <summary>One lathe's dealings with the pool. It stands outside the advisor, which only ever sees the answers.</summary>
public sealed class InsertPool(Pool pool, string lathe)
{
    private OpenPass? lastPass;

    /// <summary>Gives all that the lathe's tools have learned of the inserts that it lists.</summary>
    public void Give(Advisor advisor)
    {
        var listed = advisor.Settings.Learn?.PooledPairings() ?? [];
        Share[] shares =
        [
            .. from tool in advisor.State.Tools.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            from insert in tool.Value.Station.Now.AllInserts
            from own in insert.Filter?.Experience ?? []
            where listed.Contains(own.Key) && own.Value.Measured + own.Value.Followed > 0
            select new Share(tool.Key, own.Key, own.Value),
        ];
        pool.Give(lathe, shares);
    }

    /// <summary>What a lathe has given goes with it.</summary>
    public void Leave() => pool.Give(lathe, []);

    /// <summary>To be called after each input. Returns the next one to give the advisor, where the pool has news for a new edge.</summary>
    public Pooled? After(Advisor advisor, AdvisorEvent[] events)
    {
        if (Array.Exists(events, happened => happened is EdgeEnded or Revised))
            Give(advisor);
        if (advisor.State.Pass is not { HasFed: true } pass || pass == lastPass)
            return null;
        lastPass = pass;
        var tool = advisor.State.Tools.GetValueOrDefault(pass.Tool)?.Station;

        // An edge whose change goes unreported is only known after it has cut, so any stop may have brought one.
        var isFresh = tool is null or { Edge.HasCut: false } || pass.StopBefore >= Stop.Unusual;
        if (!isFresh || QuestionOf(advisor.Settings, pass) is not { } question)
            return null;
        var answer = pool.Answer(lathe, question);
        var wasPooled = tool?.Pooled.ContainsKey(question.Pairing) == true;
        return answer.Experience is not null || wasPooled ? answer with { Time = pass.Start } : null;
    }

    private static PoolQuestion? QuestionOf(AdvisorSettings settings, OpenPass pass)
    {
        var isTyped = settings.OperationFor(pass.Program, pass.Tool) is not null;
        if (isTyped || settings.Learn?.EntryFor(pass.Program, pass.Tool) is not { Insert: not null } entry)
            return null;
        var pairing = Pairing.Of(entry, pass.Program, settings.Learn.MaterialIn(pass.Program));
        return new(pass.Tool, pairing.Name, pairing.Basis);
    }
}
