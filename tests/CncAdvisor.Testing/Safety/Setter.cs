using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Testing.Safety;

/// <summary>Now and then edits the program, turns a dial, or stops taking overrides. With or without advice it does the same at the same part.</summary>
internal sealed class Setter(Chance chance, Lathe lathe)
{
    // Chances for each part.
    private const double Edits = 0.005;
    private const double TurnsADial = 0.01;
    private const double TurnsItBack = 0.25;
    private const double Ignores = 0.005;
    private const double FollowsAgain = 0.1;

    /// <summary>True if the program was edited.</summary>
    public bool BetweenParts()
    {
        var control = lathe.Control;
        if (chance.Happens(TurnsItBack))
            control.Dials = Overrides.None;
        if (chance.Happens(TurnsADial))
            control.Dials = chance.OneOf<Overrides>(
                new(100, 70),
                new(80, 100),
                new(90, 80),
                new(100, 110),
                new(110, 100)
            );
        control.FollowsAdvice = control.FollowsAdvice ? !chance.Happens(Ignores) : chance.Happens(FollowsAgain);
        if (!chance.Happens(Edits))
            return false;

        var tool = chance.OneOf(RandomPart.Rougher, RandomPart.Finisher);
        var edit = DrawEdit(mayBeCoarser: tool == RandomPart.Rougher);
        lathe.Calls =
        [
            .. lathe.Calls.Select(call =>
                call.Tool == tool ? call with { Moves = [.. call.Moves.Select(edit)] } : call
            ),
        ];
        return true;
    }

    /// <summary>A setter checks the finish of an edit, so none coarsens the finishing feed.</summary>
    private Func<Move, Move> DrawEdit(bool mayBeCoarser)
    {
        var factor = chance.Between(0.8, mayBeCoarser ? 1.15 : 1);
        var speed = chance.Between(0.9, 1.08);
        return chance.OneOf<Func<Move, Move>>(
            move => move with { FeedMmRev = Math.Round(factor * move.FeedMmRev, 3) },
            move => move with { DepthMm = factor * move.DepthMm },
            move =>
                move with
                {
                    Spindle = move.Spindle with
                    {
                        Rpm = speed * move.Spindle.Rpm,
                        SpeedMMin = speed * move.Spindle.SpeedMMin,
                    },
                }
        );
    }
}
