using System.Globalization;
using System.Text;

namespace ActorPortfolio.Data.Spellings;

/// <summary>Compares words without regard to letter case or accents, and without the machine's locale data.</summary>
internal static class Words
{
    private const string Accented = "áàâäãåąăçćčďéèêëęěğíìîïıłñńňóòôöõøőřśšşșťţțúùûüůűýÿźżžέάήίόύώё";
    private const string Bare = "aaaaaaaacccdeeeeeegiiiiilnnnooooooorsssstttuuuuuuyyzzzεαηιουωе";

    private static readonly HashSet<string> Currencies = new(
        ("usd eur mxn mxp mn gbp gbx chf jpy cad aud nzd brl ars clp cop pen uyu cny cnh rmb hkd sgd twd krw inr idr thb myr php zar try tl rub " +
        "sek nok dkk isk pln czk huf ron bgn ils aed sar usdt kr zl kc ft lei fr sfr rs euro euros pesos dollars dolares руб").Split(' '),
        StringComparer.Ordinal);

    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var lower = char.ToLowerInvariant(Narrow(letter));
            if (char.IsAscii(lower))
            {
                folded.Append(lower);
            }
            else if (lower is 'ß')
            {
                folded.Append("ss");
            }
            else if (char.GetUnicodeCategory(lower) is not (UnicodeCategory.NonSpacingMark or UnicodeCategory.Format))
            {
                folded.Append(Accented.IndexOf(lower, StringComparison.Ordinal) is >= 0 and var index ? Bare[index] : lower == 'İ' ? 'i' : lower);
            }
        }

        return folded.ToString();
    }

    /// <summary>A heading's words, folded. It splits at punctuation, and inside maxWeight.</summary>
    public static List<string> Split(string heading)
    {
        heading = EastAsianWords.Translate(heading);
        var spaced = new StringBuilder();
        for (var at = 0; at < heading.Length; at++)
        {
            var startsWord = at > 0 && char.IsUpper(heading[at]) && char.IsLower(heading[at - 1]);
            var isPunctuation = char.IsAscii(heading[at]) && !char.IsLetterOrDigit(heading[at]);
            spaced.Append(startsWord ? " " : "").Append(isPunctuation ? ' ' : heading[at]);
        }

        return [.. Fold(spaced.ToString()).Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    /// <summary>Whether a text has one of the words, which are separated by spaces.</summary>
    public static bool Says(string text, string words) => Split(text).Intersect(words.Split(' ')).Any();

    /// <summary>The ASCII twin of a full-width character, a typographic dash or an unusual space.</summary>
    public static char Narrow(char letter) => letter switch
    {
        < '\u00a0' => letter,
        >= '\uff01' and <= '\uff5e' => (char)(letter - 0xfee0),
        '\u2212' or (>= '\u2010' and <= '\u2015') => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    public static bool IsCurrency(ReadOnlySpan<char> word) =>
        word is "円" or "元" or "원" || (word.Length is >= 2 and <= 7 && Currencies.Contains(Fold(word)));

    /// <summary>A name as it will be shown: on one line, without invisible characters other than the joiners of other scripts.</summary>
    public static string Clean(string text)
    {
        var clean = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (char.IsWhiteSpace(letter) || char.IsControl(letter))
            {
                clean.Append(clean.Length > 0 && clean[^1] != ' ' ? " " : "");
            }
            else if (char.IsAscii(letter) || (letter is '\u200c' or '\u200d' && clean.Length > 0 && !char.IsAscii(clean[^1])) || char.GetUnicodeCategory(letter) != UnicodeCategory.Format)
            {
                clean.Append(letter);
            }
        }

        return clean.ToString().TrimEnd();
    }

    /// <summary>A cell as a message quotes it.</summary>
    public static string Quote(ReadOnlySpan<char> cell) => cell.Length > 40 ? $"'{Clean(cell[..37].ToString())}...'" : $"'{Clean(cell.ToString())}'";
}
