namespace CncAdvisor.Machining.Input;

public static class Spelling
{
    /// <summary>The end of an error about an unknown name: the nearest known one, or else all of them.</summary>
    public static string Suggest(string given, IEnumerable<string> known)
    {
        var names = known.ToList();
        return Nearest(given, names, count: 1) is [var nearest]
            ? $"did you mean \"{nearest}\"?"
            : $"use one of {string.Join(", ", names)}.";
    }

    /// <summary>The known names that could have been meant, nearest first.</summary>
    public static List<string> Nearest(string given, IEnumerable<string> known, int count)
    {
        var word = given[..Math.Min(given.Length, 60)].ToLowerInvariant();
        var mostEdits = Math.Max(2, word.Length / 2);
        var close = known
            .Select(name => (Name: name, Edits: Distance(word, name.ToLowerInvariant())))
            .Where(near => near.Edits <= mostEdits);
        return [.. close.OrderBy(near => near.Edits).Take(count).Select(near => near.Name)];
    }

    /// <summary>Edit distance, except that leaving off the end of a name (its unit, mostly) counts as one edit.</summary>
    private static int Distance(string word, string name)
    {
        if (word.Length >= 3 && word != name && name.StartsWith(word, StringComparison.Ordinal))
            return 1;
        var row = Enumerable.Range(0, name.Length + 1).ToArray();
        foreach (var letter in word)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= name.Length; j++)
            {
                var replaced = diagonal + (letter == name[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }
        return row[^1];
    }
}
