using System.Globalization;

namespace ActorPortfolio.Data.Spellings;

/// <summary>The day number that a cell means in each order of day, month and year; 0 where it means none.</summary>
/// <param name="Dmy">Day first.</param>
/// <param name="Mdy">Month first.</param>
/// <param name="Ymd">Year first, which differs from the others only when the year has two digits.</param>
/// <param name="MayLackYear">"Jan 20", taken for January 2020.</param>
internal readonly record struct DateReadings(int Dmy, int Mdy, int Ymd, bool MayLackYear = false)
{
    public bool IsDate => (Dmy | Mdy | Ymd) != 0;

    public bool IsCertain => Dmy == Mdy && Mdy == Ymd;

    public static DateReadings Certain(int day) => new(day, day, day);
}

/// <summary>Which bare numbers count as dates in a column.</summary>
internal enum DateStyle
{
    None,

    /// <summary>20240131, 202401, a spreadsheet's serial number, or Unix time.</summary>
    Numbers,
    Years,
}

/// <summary>Reads a date as people write it. A time and its offset are dropped, which keeps the local date.</summary>
internal static class DateText
{
    private const int SpreadsheetEpoch = 693_593;
    private const int DaysFrom1900To1904 = 1462;
    private const int UnixEpoch = 719_162;

    // Two-digit years from this one on are in the twentieth century.
    private const int CenturyPivot = 50;

    public static DateReadings Read(ReadOnlySpan<char> text, DateStyle style)
    {
        if (text.Length is < 4 or > 80)
        {
            return default;
        }

        if (text is [_, _, _, _, '-', _, _, '-', _, _] && Number(text[..4]) is >= 0 and var year && Number(text[5..7]) is >= 0 and var month)
        {
            return DateReadings.Certain(Day(year, month, Number(text[8..])));
        }

        var folded = Words.Fold(text).AsSpan().Trim("'\"= ");
        return style != DateStyle.None && ReadNumber(folded, style) is { IsDate: true } readings ? readings : ReadParts(folded);
    }

    /// <summary>Moves a serial number's date to where a workbook that counts from 1904 means it.</summary>
    public static DateReadings From1904(ReadOnlySpan<char> text, DateReadings date) =>
        DigitsAt(text, 0) == 5 && date.IsDate ? DateReadings.Certain(date.Dmy + DaysFrom1900To1904) : date;

    private static DateReadings ReadNumber(ReadOnlySpan<char> text, DateStyle style)
    {
        var length = DigitsAt(text, 0);
        var rest = text[length..];
        if (length is < 4 or > 14 || !(rest.IsEmpty || (rest[0] is '.' or ',' && DigitsAt(rest, 1) == rest.Length - 1)))
        {
            return default;
        }

        var number = long.Parse(text[..length], CultureInfo.InvariantCulture);
        var whole = rest.IsEmpty || rest[1..].TrimEnd('0').IsEmpty;
        return length switch
        {
            4 when whole && style == DateStyle.Years => DateReadings.Certain(Day((int)number, 1, 1)),
            5 when number <= 73_050 => DateReadings.Certain(SpreadsheetEpoch + (int)number),
            6 when whole => DateReadings.Certain(Day((int)number / 100, (int)number % 100, 1)),
            8 when whole => ReadEightDigits(text[..8]),
            12 or 14 when ReadEightDigits(text[..8]) is { IsDate: true, IsCertain: true } stamp => stamp,
            9 or 10 when number < 4e9 => DateReadings.Certain(UnixEpoch + (int)(number / 86_400)),
            12 or 13 when number < 4e12 => DateReadings.Certain(UnixEpoch + (int)(number / 86_400_000)),
            _ => default,
        };
    }

    private static DateReadings ReadEightDigits(ReadOnlySpan<char> text) =>
        Day(Number(text[..4]), Number(text[4..6]), Number(text[6..])) is > 0 and var day ? DateReadings.Certain(day)
            : new(Day(Number(text[4..]), Number(text[2..4]), Number(text[..2])), Day(Number(text[4..]), Number(text[..2]), Number(text[2..4])), 0);

    private static DateReadings ReadParts(ReadOnlySpan<char> text)
    {
        var parts = default(Parts);

        // Before a day and a month, "mar" is martes or mardi.
        var at = text is ['m', 'a', 'r', ' ' or ',' or '.', ..] && NamesMonth(text[4..]) ? 4 : 0;
        while (at < text.Length && parts.Count + (parts.Month > 0 ? 1 : 0) < 3)
        {
            var length = DigitsAt(text, at);
            if (length > 0 && at + length < text.Length && text[at + length] == ':')
            {
                // A time, which in "Mon Jan 2 16:00:00 UTC 2017" comes before the year.
                at = parts is { Month: > 0, Count: 1 } && text.LastIndexOf(' ') is var space && space > at && DigitsAt(text, space + 1) == 4 ? space : text.Length;
            }
            else if (length == 8 && at == 0 && text.Length > 9 && text[8] is ' ' or 't')
            {
                return ReadEightDigits(text[..8]);
            }
            else if (length is 1 or 2 or 4)
            {
                parts.Add(Number(text.Slice(at, length)), length);
                at += length;
            }
            else if (length == 0 && char.IsLetter(text[at]))
            {
                var start = at;
                while (at < text.Length && char.IsLetter(text[at]))
                {
                    at++;
                }

                if (!parts.Add(text[start..at].ToString()))
                {
                    return default;
                }
            }
            else if (text[at++] is not (' ' or '-' or '/' or '.' or ',' or '\'' or '_' or '°') || (at == 1 && text[0] == '-'))
            {
                return default;
            }
        }

        // A letter stuck to the last number is a typing slip, unless it starts the time.
        return at < text.Length && char.IsAsciiLetter(text[at]) && text[at] is not ('t' or 'z') ? default : parts.ToReadings();
    }

    private static bool NamesMonth(ReadOnlySpan<char> text) =>
        text.Count('/') == 2 || Array.Exists(text.ToString().Split([' ', '.', ',', '-', '/']), word => CalendarWords.Month(word) > 0);

    private static int DigitsAt(ReadOnlySpan<char> text, int start)
    {
        var end = start;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        return end - start;
    }

    private static int Number(ReadOnlySpan<char> digits)
    {
        var number = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            number = (number * 10) + (digit - '0');
        }

        return number;
    }

    private static int Day(int year, int month, int day) =>
        year is >= 1700 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day).DayNumber : 0;

    private struct Parts
    {
        private int first, second, third;
        private int firstDigits, secondDigits, thirdDigits;
        private int numbersBeforeMonth;
        private bool quarterly, monthly;

        public int Count { get; private set; }

        public int Month { get; private set; }

        public void Add(int number, int digits)
        {
            switch (Count++)
            {
                case 0:
                    (first, firstDigits) = (number, digits);
                    break;
                case 1:
                    (second, secondDigits) = (number, digits);
                    break;
                default:
                    (third, thirdDigits) = (number, digits);
                    break;
            }
        }

        public bool Add(string word)
        {
            if (CalendarWords.Month(word) is > 0 and var month && Month == 0)
            {
                (Month, numbersBeforeMonth) = (month, Count);
                return true;
            }

            quarterly |= word is "q";
            monthly |= word is "m" or "月";
            return word is "q" or "m" || CalendarWords.IsFiller(word);
        }

        public readonly DateReadings ToReadings()
        {
            int firstYear = Year(first, firstDigits), secondYear = Year(second, secondDigits), thirdYear = Year(third, thirdDigits);
            return (Month > 0, Count) switch
            {
                (false, 2) when quarterly => DateReadings.Certain(firstDigits == 4 ? Day(first, (3 * second) - 2, 1) : Day(second, (3 * first) - 2, 1)),
                _ when quarterly => default,
                (false, 2) when firstDigits == 4 && (secondDigits == 2 || monthly) => DateReadings.Certain(Day(first, second, 1)),
                (false, 2) when secondDigits == 4 => DateReadings.Certain(Day(second, first, 1)),
                (false, 3) when firstDigits == 4 => DateReadings.Certain(Day(first, second, third)),
                (false, 3) => new(Day(thirdYear, second, first), Day(thirdYear, first, second), Day(firstYear, second, third)),
                (true, 1) when firstDigits == 4 || numbersBeforeMonth == 0 => DateReadings.Certain(Day(firstYear, Month, 1)) with { MayLackYear = firstDigits < 4 },
                (true, 2) when firstDigits == 4 => DateReadings.Certain(Day(first, Month, second)),
                (true, 2) when secondDigits == 4 || numbersBeforeMonth == 0 => DateReadings.Certain(Day(secondYear, Month, first)),
                (true, 2) => new(Day(secondYear, Month, first), Day(secondYear, Month, first), Day(firstYear, Month, second)),
                _ => default,
            };
        }

        private static int Year(int number, int digits) => digits == 2 ? number + (number < CenturyPivot ? 2000 : 1900) : number;
    }
}
