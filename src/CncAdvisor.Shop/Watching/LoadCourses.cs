using CncAdvisor.Advising;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Shop.Watching;

/// <summary>
/// The spindle load along each operation's newest passes. It is laid out by the distance fed, which no override changes, so
/// passes at different speeds line up. It is kept in memory only.
/// </summary>
internal sealed class LoadCourses
{
    private const int Steps = 120;
    private const int MostPasses = 21;
    private const int FewestForABand = 3;
    private const int MostCalls = 100;

    /// <summary>The band leaves out this share of the passes at each side.</summary>
    private const double OutsideShare = 0.1;

    /// <summary>A pass whose length differs by more cut something else.</summary>
    private const double SameTravelShare = 0.3;

    private readonly Dictionary<(string Program, string Tool, int Call), Course> courses = [];

    /// <param name="moments">Those of the pass, which has ended.</param>
    public void Add(Pass pass, List<Moment> moments)
    {
        var travel = moments.Sum(moment => moment.Travel);
        if (travel <= 0 || moments.Exists(moment => moment.Load < 0))
            return;

        var key = (pass.Program, pass.Tool, pass.Terms!.Call);
        lock (courses)
        {
            var isUsual = courses.Remove(key, out var course) && course.Fits(travel);
            if (courses.Count >= MostCalls)
                courses.Remove(courses.MinBy(other => other.Value.LastSeen).Key);
            courses[key] = course = isUsual ? course! : new();
            course.Add(pass.Start, moments, travel);
        }
    }

    public List<LoadCourse> Of(string program, string tool)
    {
        lock (courses)
        {
            var own = courses.Where(call => call.Key.Tool == tool && call.Key.Program == program);
            return [.. own.OrderBy(call => call.Key.Call).Select(call => call.Value.View())];
        }
    }

    /// <summary>One call of one tool.</summary>
    private sealed class Course
    {
        private readonly List<Half[]> passes = [];
        private readonly Half[] feeds = new Half[Steps];
        private double travelMm;

        public DateTimeOffset LastSeen { get; private set; }

        public bool Fits(double travel) => Math.Abs(travel - travelMm) <= SameTravelShare * travelMm;

        public void Add(DateTimeOffset start, List<Moment> moments, double travel)
        {
            var loads = new Half[Steps];
            var step = 0;
            var fed = 0.0;
            foreach (var moment in moments.Where(moment => moment.Feed > 0))
            {
                fed += moment.Travel;
                for (; step < Steps && (step + 0.5) / Steps * travel <= fed; step++)
                {
                    loads[step] = (Half)moment.Load;
                    feeds[step] = (Half)moment.ProgrammedFeed;
                }
            }
            if (passes.Count == MostPasses)
                passes.RemoveAt(0);
            passes.Add(loads);
            travelMm = travel;
            LastSeen = start;
        }

        public LoadCourse View() =>
            new(
                travelMm,
                [
                    .. Enumerable
                        .Range(0, Steps)
                        .Select(step => new LoadStep((double)feeds[step], (double)passes[^1][step], UsualAt(step))),
                ]
            );

        private LoadBand? UsualAt(int step)
        {
            var before = passes.SkipLast(1).Select(loads => (double)loads[step]).Order().ToList();
            var outside = (int)(OutsideShare * before.Count);
            return before.Count < FewestForABand ? null : new(before[outside], before[^(outside + 1)]);
        }
    }
}
