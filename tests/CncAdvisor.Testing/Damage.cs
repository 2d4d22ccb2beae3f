using System.Text;
using CncAdvisor.Machining;

namespace CncAdvisor.Testing;

/// <summary>Seeded damage to a good input, for fuzzing.</summary>
public static class Damage
{
    private static readonly byte[][] Pieces =
    [
        .. "\" , ; | \t \n \r { } [ ] : - . e 0 1e999 -1 1e-320 99999999999999999999 NaN null true \"\" {} [] \\ud800 \0 é 9999-12-31T23:59:59Z 0001-01-01T00:00:00Z @ASSET@ --multiline--x ${X}"
            .Split(' ')
            .Select(Encoding.UTF8.GetBytes),
    ];

    public static IEnumerable<byte[]> Of(byte[] good, int count, ulong seed = 1)
    {
        var chance = new Chance(seed);
        for (var i = 0; i < count; i++)
        {
            var bytes = good.ToList();
            for (var edits = 1 + chance.Below(3); edits > 0 && bytes.Count > 0; edits--)
            {
                var at = chance.Below(bytes.Count);
                var (kind, word) = (
                    chance.Below(10),
                    bytes.Skip(at).TakeWhile(b => char.IsAsciiLetterOrDigit((char)b) || b == '.').Count()
                );
                bytes.RemoveRange(
                    at,
                    kind == 0 ? bytes.Count - at
                        : kind < 3 ? chance.Below(Math.Min(30, bytes.Count - at))
                        : kind < 7 ? word
                        : 0
                );
                bytes.InsertRange(
                    at,
                    kind is 0 or 1 ? []
                        : kind == 9 ? [(byte)chance.Below(256)]
                        : Pieces[chance.Below(Pieces.Length)]
                );
            }
            yield return [.. bytes];
        }
    }
}
