using System.Globalization;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Spellings;

/// <summary>What a cell shows of how it is written.</summary>
[Flags]
internal enum NumberTraits
{
    None = 0,
    IsNumber = 1,
    IsMissing = 2,

    /// <summary>Makes sense only with a decimal point: 1.5 or 1,234,567.</summary>
    NeedsPoint = 4,
    NeedsComma = 8,

    /// <summary>1.234, which is one number with a decimal point and another with a decimal comma.</summary>
    OpenPoint = 16,
    OpenComma = 32,
    Percent = 64,
}

/// <summary>Reads a number as people write it. Every spelling of one value gives the same, correctly rounded, double.</summary>
internal static class NumberText
{
    private const int Longest = 80;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    private static readonly HashSet<string> MissingWords = new(
        ("null|nan|-nan|na|n/a|n.a.|n.a|<na>|<null>|(null)|nat|none|nil|missing|\\n|.|..|...|nd|n/d|n.d.|n.d|n/e|s/d|s.d.|sin datos|sin dato|no data|k.a.|n.v.|n/v|n.c.|nc|" +
        "#na|#n/d|#nd|#nv|#n/b|#n/v|#n.d|#i/t|#saknas!|#puuttuu!|#н/д").Split('|'),
        StringComparer.Ordinal);

    /// <param name="text">A trimmed cell.</param>
    /// <param name="sign">Settles 1.234 and 1,234; a number that shows its own decimal sign is read by that.</param>
    /// <param name="inPercent">Whether a number is a percentage even without the sign.</param>
    /// <param name="value">NaN unless the cell is a number.</param>
    /// <param name="hasGapCodes">Whether -999 and its like mean a missing value, as in data libraries.</param>
    public static NumberTraits Read(
        ReadOnlySpan<char> text, DecimalSign sign, bool inPercent, out double value, bool hasGapCodes = true)
    {
        // The common cell, up to 15 digits with at most one mark, is a single exact division.
        var negative = text.Length > 0 && text[0] == '-';
        int start = negative ? 1 : 0, mark = -1;
        long digits = 0;
        if (text.Length - start is 0 or > 16)
        {
            return ReadAnySpelling(text, sign, inPercent, hasGapCodes, out value);
        }

        for (var i = start; i < text.Length; i++)
        {
            if ((uint)(text[i] - '0') <= 9)
            {
                digits = (digits * 10) + (text[i] - '0');
            }
            else if (mark < 0 && text[i] is '.' or ',' && i < text.Length - 1)
            {
                mark = i;
            }
            else
            {
                return ReadAnySpelling(text, sign, inPercent, hasGapCodes, out value);
            }
        }

        if (digits >= 1L << 53 || (negative && text.Length > 3 && text[1] == '9' && text[2] == '9'))
        {
            return ReadAnySpelling(text, sign, inPercent, hasGapCodes, out value);
        }

        var (traits, decimals) = (NumberTraits.IsNumber, 0);
        if (mark >= 0)
        {
            decimals = text.Length - mark - 1;
            var open = decimals == 3 && mark - start is >= 1 and <= 3 && text[start] != '0';
            traits |= Evidence(text[mark], open);
            decimals = open && text[mark] != Mark(sign) ? 0 : decimals;
        }

        value = (negative ? -digits : digits) / PowersOfTen[decimals + (inPercent ? 2 : 0)];
        return traits;
    }

    private static char Mark(DecimalSign sign) => sign == DecimalSign.Comma ? ',' : '.';

    private static NumberTraits Evidence(char mark, bool open) =>
        mark == '.' ? open ? NumberTraits.OpenPoint : NumberTraits.NeedsPoint : open ? NumberTraits.OpenComma : NumberTraits.NeedsComma;

    private static NumberTraits ReadAnySpelling(
        ReadOnlySpan<char> cell, DecimalSign sign, bool inPercent, bool hasGapCodes, out double value)
    {
        value = double.NaN;
        if (cell.Length is 0 or > Longest)
        {
            return cell.IsEmpty || cell.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase) ? NumberTraits.IsMissing : NumberTraits.None;
        }

        Span<char> narrow = stackalloc char[Longest];
        int length = 0, first = -1, last = -1;
        foreach (var letter in cell)
        {
            if (letter < 0xad || char.GetUnicodeCategory(letter) != UnicodeCategory.Format)
            {
                narrow[length] = Words.Narrow(letter);
                (first, last) = char.IsAsciiDigit(narrow[length]) ? (first < 0 ? length : first, length) : (first, last);
                length++;
            }
        }

        ReadOnlySpan<char> text = narrow[..length];
        if (first < 0)
        {
            var word = Words.Fold(text.Trim());
            return word.AsSpan().Trim("-$€£ ").IsEmpty || word.StartsWith("#n/a", StringComparison.Ordinal) || MissingWords.Contains(word) ? NumberTraits.IsMissing : NumberTraits.None;
        }

        // The mark of ".5" is part of the number; that of "Fr.5" is not.
        first -= first > 0 && text[first - 1] is '.' or ',' && (first == 1 || !char.IsLetter(text[first - 2])) ? 1 : 0;
        var body = text[first..(last + 1)];
        var exponent = 0;
        if (body.IndexOfAny('e', 'E') is > 0 and var e)
        {
            if (!int.TryParse(body[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent) || exponent is < -400 or > 400)
            {
                return NumberTraits.None;
            }

            body = body[..e];
        }

        var suffix = text[(last + 1)..];
        suffix = suffix is "." or ".-" or ",-" ? [] : suffix;
        Span<char> plain = stackalloc char[Longest + 8];
        var hasExponent = body.Length < last + 1 - first;
        var traits = ReadDigits(body, Mark(sign), hasExponent, plain, out var written);
        if (traits == NumberTraits.None || !ReadAffixes(text[..first], suffix, out var negative, out var percent))
        {
            return NumberTraits.None;
        }

        var number = Scaled(plain, written, exponent);
        if (hasGapCodes && negative && number is 99.99 or 999 or 999.99 or 9999 or 99999)
        {
            // The data libraries' marks for a missing value.
            return NumberTraits.IsMissing;
        }

        number = percent || inPercent ? Scaled(plain, written, exponent - 2) : number;
        if (!double.IsFinite(number))
        {
            return NumberTraits.None;
        }

        value = negative ? 0 - number : number;
        return traits | (percent ? NumberTraits.Percent : 0);
    }

    private static double Scaled(Span<char> plain, int written, int exponent)
    {
        if (exponent != 0)
        {
            plain[written++] = 'e';
            exponent.TryFormat(plain[written..], out var more, provider: CultureInfo.InvariantCulture);
            written += more;
        }

        return double.Parse(plain[..written], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture);
    }

    // Copies the digits with a plain decimal point, provided that any thousands separators stand where they should.
    private static NumberTraits ReadDigits(ReadOnlySpan<char> body, char assumedMark, bool hasExponent, Span<char> plain, out int written)
    {
        written = 0;
        var traits = NumberTraits.IsNumber;
        var mark = body.LastIndexOfAny('.', ',');
        if (mark >= 0 && body[..mark].Contains(body[mark]))
        {
            (traits, mark) = (traits | (body[mark] == ',' ? NumberTraits.NeedsPoint : NumberTraits.NeedsComma), -1);
        }
        else if (mark >= 0)
        {
            var open = !hasExponent && body.Length - mark == 4 && mark is >= 1 and <= 3 && body[0] != '0';
            traits |= Evidence(body[mark], open);
            mark = open && body[mark] != assumedMark ? -1 : mark;
        }

        var (separator, group) = ('\0', 0);
        foreach (var letter in mark < 0 ? body : body[..mark])
        {
            if (char.IsAsciiDigit(letter))
            {
                (plain[written++], group) = (letter, group + 1);
                continue;
            }

            // Groups of two are the Indian lakh and crore.
            var fits = separator == '\0' ? group is >= 1 and <= 3 && body[0] != '0' : letter == separator && (group == 3 || (group == 2 && letter == ','));
            if (letter is not ('.' or ',' or ' ' or '\'') || !fits)
            {
                return NumberTraits.None;
            }

            (separator, group) = (letter, 0);
        }

        if (separator != '\0' && group != 3)
        {
            return NumberTraits.None;
        }

        plain[written++] = '.';
        foreach (var letter in mark < 0 ? [] : body[(mark + 1)..])
        {
            if (!char.IsAsciiDigit(plain[written++] = letter))
            {
                return NumberTraits.None;
            }
        }

        return written > 1 ? traits : NumberTraits.None;
    }

    // Around the digits may stand one sign or accountants' brackets, a currency, a percent sign, and the quotes with
    // which spreadsheets mark text.
    private static bool ReadAffixes(ReadOnlySpan<char> prefix, ReadOnlySpan<char> suffix, out bool negative, out bool percent)
    {
        (negative, percent) = (false, false);
        if (prefix.IsEmpty && suffix.IsEmpty)
        {
            return true;
        }

        var bracketed = prefix.Contains('(') && suffix.Contains(')');
        var signs = bracketed ? 1 : 0;
        negative = bracketed;
        var text = string.Concat(prefix, " ", suffix).AsSpan();
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsLetter(text[i]))
            {
                var start = i;
                while (i + 1 < text.Length && char.IsLetter(text[i + 1]))
                {
                    i++;
                }

                var namesDollar = i - start < 3 && i + 1 < text.Length && text[i + 1] == '$' && i < prefix.Length;
                if (!namesDollar && !Words.IsCurrency(text[start..(i + 1)]))
                {
                    return false;
                }

                i += i + 1 < text.Length && text[i + 1] == '.' ? 1 : 0;
            }
            else if (text[i] is '-' or '+')
            {
                (signs, negative) = (signs + 1, text[i] == '-');
            }
            else if (text[i] == '%')
            {
                percent = true;
            }
            else if (!(text[i] is ' ' or '\'' or '"' || (text[i] == '=' && i == 0) || (bracketed && text[i] is '(' or ')')
                || char.GetUnicodeCategory(text[i]) == UnicodeCategory.CurrencySymbol))
            {
                return false;
            }
        }

        return signs <= 1;
    }
}
