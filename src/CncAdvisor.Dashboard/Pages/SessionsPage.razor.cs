using System.Globalization;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Replay;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Pages;

/// <summary>The address holds the session and the changes that were last replayed, so a reload or a link replays the same.</summary>
public partial class SessionsPage
{
    private const int MostSessions = 500;

    private List<Choice> sessions = [];
    private WhatIf typed = new();
    private WhatIf? asked;

    [SupplyParameterFromQuery(Name = "session")]
    public string? SessionName { get; set; }

    /// <summary>The aim and each figure, between underscores; left out until something has been replayed.</summary>
    [SupplyParameterFromQuery(Name = "whatIf")]
    public string? Changes { get; set; }

    private string Session =>
        string.IsNullOrEmpty(SessionName) && sessions is [var newest, ..] ? newest.Value : SessionName ?? "";

    /// <summary>A result is of the inputs that it was asked with, and goes once they are changed.</summary>
    private bool IsAsAsked => typed == asked;

    private ReplayComparison? Shown => IsAsAsked && !Replay.IsBusy ? Replay.Result : null;

    private Solving<Request, ReplayComparison> Replay =>
        field ??= new(
            request => Shop.Replays.Replay(Who, request.Session, request.Changes.ToChanges()),
            Explain,
            StateHasChanged
        );

    protected override void OnInitialized()
    {
        if (Accounts.RoleOf(Visitor) >= Storage.State.Role.Engineer)
            sessions =
            [
                .. Shop.Replays.Sessions(Who).Take(MostSessions).Select(entry => new Choice(entry.Name, NameOf(entry))),
            ];
    }

    protected override void OnParametersSet()
    {
        base.OnParametersSet();
        var inAddress = WhatIf.Read(Changes);
        if (inAddress != asked)
            typed = inAddress ?? typed;
        asked = inAddress;
        if (IsEngineer && RendererInfo.IsInteractive)
            Replay.Ask(asked is null ? null : new(Session, asked));
    }

    private string NameOf(RecordedSession entry) =>
        $"{entry.Machine}, {Visitor.Clock(entry.Started)}, {Words.Span((entry.Ended - entry.Started).TotalMinutes)}";

    private Task<Answer> ReplayAsProgrammedAsync(Caller who)
    {
        typed = typed with { LowestSpeed = 100, HighestSpeed = 100, LowestFeed = 100, HighestFeed = 100 };
        return ReplayAsync(who);
    }

    /// <summary>A session that is still being recorded has grown since, so the same request is worked out anew.</summary>
    private async Task<Answer> ReplayAsync(Caller who)
    {
        if (IsAsAsked && !Replay.IsBusy)
        {
            Replay.Ask(null);
            Replay.Ask(new(Session, typed));
        }
        await Script.ChooseAsync(("session", Session), ("whatIf", typed.ToText()));
        await Script.ShowAsync("replayed");
        return Answer.None;
    }

    private sealed record Request(string Session, WhatIf Changes);

    private sealed record WhatIf(
        Objective? Aim = null,
        double? LowestSpeed = null,
        double? HighestSpeed = null,
        double? LowestFeed = null,
        double? HighestFeed = null,
        double? RoughnessUm = null,
        double? RiskPct = null
    )
    {
        /// <summary>What cannot be read stays as it was.</summary>
        public static WhatIf? Read(string? text)
        {
            var parts = text?.Split('_') ?? [];
            double? Figure(int place, QuantityRange range) =>
                double.TryParse(parts.ElementAtOrDefault(place), CultureInfo.InvariantCulture, out var value)
                && range.IsPossible(value)
                    ? value
                    : null;
            return parts is []
                ? null
                : new(
                    Enum.GetValues<Objective>().Cast<Objective?>().FirstOrDefault(aim => aim?.Key() == parts[0]),
                    Figure(1, Ranges.LowestOverride),
                    Figure(2, Ranges.HighestOverride),
                    Figure(3, Ranges.LowestOverride),
                    Figure(4, Ranges.HighestOverride),
                    Figure(5, Ranges.Rz),
                    Figure(6, Ranges.Risk)
                );
        }

        public string ToText() =>
            FormattableString.Invariant(
                $"{Aim?.Key()}_{LowestSpeed}_{HighestSpeed}_{LowestFeed}_{HighestFeed}_{RoughnessUm}_{RiskPct}"
            );

        public ReplayChanges ToChanges() =>
            new(Aim, Band(LowestFeed, HighestFeed), Band(LowestSpeed, HighestSpeed), RiskPct / 100, RoughnessUm);

        /// <summary>An end that is 0 stays as it was.</summary>
        private static double[]? Band(double? low, double? high) =>
            (low ?? high) is null ? null : [low ?? 0, high ?? 0];
    }
}
