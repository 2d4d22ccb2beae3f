using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Files;

/// <summary>Refuses a line past the limit as soon as it is that long, so that a wrong file cannot fill the memory.</summary>
internal sealed class LineLimitedReader(TextReader inner, string path, int mostChars = LineLimitedReader.MostChars)
    : TextReader
{
    public const int MostChars = 1 << 20;

    private const int CharsAtOnce = 1 << 14;

    private int length;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var text = buffer[..inner.Read(buffer[..Math.Min(buffer.Length, CharsAtOnce)])];
        var first = text.IndexOfAny('\r', '\n');
        var last = text.LastIndexOfAny('\r', '\n');
        if (length + (first < 0 ? text.Length : first) > mostChars)
            throw new InputException(
                $"{path}: has a line longer than the limit of {mostChars} characters; check that it is the right file and has line ends."
            );
        length = last < 0 ? length + text.Length : text.Length - last - 1;
        return text.Length;
    }

    /// <summary>Lines end at LF, CR LF or CR.</summary>
    public IEnumerable<string> Lines()
    {
        var buffer = new char[CharsAtOnce];
        var line = new System.Text.StringBuilder();
        var afterReturn = false;
        for (int count; (count = Read(buffer, 0, buffer.Length)) > 0; )
        {
            for (var start = 0; start < count; )
            {
                var found = buffer.AsSpan(start, count - start).IndexOfAny('\r', '\n');
                line.Append(buffer, start, found < 0 ? count - start : found);
                if (found < 0)
                    break;
                var followsReturn = afterReturn && line.Length == 0;
                if (!followsReturn || buffer[start + found] != '\n')
                    yield return line.ToString();
                afterReturn = buffer[start + found] == '\r';
                line.Clear();
                start += found + 1;
            }
        }
        if (line.Length > 0)
            yield return line.ToString();
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
