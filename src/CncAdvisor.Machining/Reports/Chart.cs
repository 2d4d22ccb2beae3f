using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CncAdvisor.Machining.Reports;

/// <summary>One look for every plot, in files and on pages. Text takes the page's colour, and the colours suit light and dark.</summary>
public sealed partial class Chart
{
    public static readonly OxyColor Blue = OxyColor.Parse("#2f7fd0"),
        Orange = OxyColor.Parse("#dd7a1a"),
        Green = OxyColor.Parse("#2a9d6c"),
        Red = OxyColor.Parse("#d64545"),
        Grey = OxyColor.Parse("#8a919a"),
        Ink = OxyColor.FromRgb(1, 2, 3);

    private readonly PlotModel model = new()
    {
        TextColor = Ink,
        PlotAreaBorderColor = Grey,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = CultureInfo.InvariantCulture,
        Padding = new(8, 8, 18, 8),
    };
    private readonly string description;

    public Chart(string description, Axis x, Axis y)
    {
        (this.description, x.Position, y.Position) = (description, AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in new[] { x, y })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor, axis.AxisTitleDistance) = (
                LineStyle.Solid,
                OxyColor.FromAColor(45, Grey),
                Grey,
                8
            );
            model.Axes.Add(axis);
        }
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendTextColor = Ink,
                LegendPadding = 3,
                LegendItemSpacing = 18,
            }
        );
    }

    public static LinearAxis Axis(string title, double least = double.NaN, double most = double.NaN) =>
        new()
        {
            Title = title,
            Minimum = least,
            Maximum = most,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
        };

    public Chart Line(
        string? name,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        double width = 2,
        LineStyle style = LineStyle.Solid,
        MarkerType marker = MarkerType.None
    )
    {
        var series = new LineSeries
        {
            Title = Safe(name),
            Color = colour,
            StrokeThickness = width,
            LineStyle = style,
            MarkerType = marker,
            MarkerFill = colour,
            MarkerSize = 2.5,
            MinimumSegmentLength = 1,
        };
        series.Points.AddRange(points.Select(Point));
        if (series.Points.Count > 0)
            model.Series.Add(series);
        return this;
    }

    public Chart Dots(
        string? name,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        MarkerType marker = MarkerType.Circle,
        double size = 3
    )
    {
        var series = new ScatterSeries
        {
            Title = Safe(name),
            MarkerFill = colour,
            MarkerStroke = colour,
            MarkerType = marker,
            MarkerSize = size,
        };
        series.Points.AddRange(points.Select(p => new ScatterPoint(p.X, p.Y)));
        if (series.Points.Count > 0)
            model.Series.Add(series);
        return this;
    }

    /// <summary>Fills between two lines.</summary>
    public Chart Band(
        string? name,
        IEnumerable<(double X, double Y)> low,
        IEnumerable<(double X, double Y)> high,
        OxyColor colour,
        byte opacity = 55
    )
    {
        var series = new AreaSeries
        {
            Title = Safe(name),
            Fill = OxyColor.FromAColor(opacity, colour),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 1,
        };
        series.Points.AddRange(low.Select(Point));
        series.Points2.AddRange(high.Select(Point));
        if (series.Points.Count > 0)
            model.Series.Add(series);
        return this;
    }

    public Chart Label(
        string text,
        double x,
        double y,
        HorizontalAlignment side = HorizontalAlignment.Left,
        VerticalAlignment level = VerticalAlignment.Bottom
    )
    {
        model.Annotations.Add(
            new TextAnnotation
            {
                Text = Safe(text),
                TextPosition = new(x, y),
                TextColor = Ink,
                FontSize = 12,
                StrokeThickness = 0,
                TextHorizontalAlignment = side,
                TextVerticalAlignment = level,
                Offset = new(
                    side == HorizontalAlignment.Left ? 5
                        : side == HorizontalAlignment.Right ? -5
                        : 0,
                    level == VerticalAlignment.Top ? 3 : -3
                ),
            }
        );
        return this;
    }

    public Chart Level(double y, string text, OxyColor colour)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = y,
                Text = text,
                Color = colour,
                TextColor = Ink,
                LineStyle = LineStyle.Dash,
                TextLinePosition = 0.01,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Bottom,
            }
        );
        return this;
    }

    /// <summary>Stands alone as a file, and scales when it is put in a page.</summary>
    public string ToSvg(int width = 760, int height = 420)
    {
        var svg = SvgExporter.ExportToString(model, width, height, isDocument: false, new WideText());
        // Clip paths are named alike in every plot, and one page holds several.
        var tag = description.Aggregate(17u, (hash, letter) => hash * 31 + letter);
        return OpeningTag()
            .Replace(
                svg,
                _ =>
                    $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{WebUtility.HtmlEncode(Safe(description))}" style="background:var(--plot,#fff)">""",
                1
            )
            .Replace("rgb(1,2,3)", "currentColor", StringComparison.Ordinal)
            .Replace("\"clipPath", $"\"clip{tag}-", StringComparison.Ordinal)
            .Replace("#clipPath", $"#clip{tag}-", StringComparison.Ordinal);
    }

    private static DataPoint Point((double X, double Y) point) => new(point.X, point.Y);

    private static string? Safe(string? text) =>
        text is null ? null : string.Concat(text.Where(System.Xml.XmlConvert.IsXmlChar));

    [GeneratedRegex(@"^[\s\S]*?<svg[^>]*>")]
    private static partial Regex OpeningTag();

    /// <summary>The library measures in points what SVG draws in pixels. This corrects that, and leaves room for a wider font than Arial.</summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.Transparent)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, fontSize, fontWeight) is var size
                ? new(1.53 * size.Width, 1.33 * size.Height)
                : default;
    }
}
