namespace ActorPortfolio.Data.Spellings;

/// <summary>Months and weekdays in the main European languages, in lower case and without accents.</summary>
internal static class CalendarWords
{
    // Spanish, English, Portuguese, French, German, Italian, Dutch, Scandinavian, Catalan, Polish, Romanian, Turkish and Russian.
    private static readonly string[] Months =
    [
        " enero january janeiro janvier januar janner gennaio januari gener styczen stycznia ianuarie ocak январь января",
        " febrero february fevereiro fevrier februar febbraio februari febrer luty lutego februarie subat февраль февраля",
        " marzo march marco mars marz maerz mrz maart mrt marts marzec marca martie март марта",
        " abril april avril aprile kwiecien kwietnia aprilie nisan апрель апреля",
        " mayo maio maggio mei maja maig mayis май мая",
        " junio june junho juin giugno juny czerwiec czerwca iunie haziran июнь июня",
        " julio july julho juillet luglio juliol lipiec lipca iulie temmuz июль июля",
        " agosto august aout augustus augusti sierpien sierpnia agustos август августа",
        " septiembre setiembre september setembro septembre settembre setembre wrzesien wrzesnia septembrie eylul сентябрь сентября",
        " octubre october outubro octobre oktober ottobre pazdziernika octombrie ekim октябрь октября",
        " noviembre november novembro novembre listopada noiembrie kasim ноябрь ноября",
        " diciembre december dezembro decembre dezember dicembre desember desembre grudzien grudnia decembrie aralik декабрь декабря",
    ];

    private const string Weekdays =
        " lunes martes miercoles jueves viernes sabado domingo monday tuesday wednesday thursday friday saturday sunday" +
        " segunda terca quarta quinta sexta feira lundi mardi mercredi jeudi vendredi samedi dimanche" +
        " montag dienstag mittwoch donnerstag freitag samstag sonntag lunedi martedi mercoledi giovedi venerdi sabato domenica" +
        " maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";

    /// <summary>1 to 12 for a month's name or three or more of its first letters; else 0.</summary>
    public static int Month(string folded)
    {
        var (start, found) = (" " + folded, 0);
        for (var month = 1; month <= 12 && folded.Length >= 3; month++)
        {
            if (Months[month - 1].Contains(start, StringComparison.Ordinal))
            {
                found = found == 0 ? month : -1;
            }
        }

        return Math.Max(found, 0);
    }

    /// <summary>A weekday, or a word such as the "de" of "2 de enero".</summary>
    public static bool IsFiller(string folded) =>
        folded is "de" or "del" or "of" or "the" or "den" or "le" or "st" or "nd" or "rd" or "th" or "er" or "º" or "年" or "月" or "日"
        || folded is "년" or "월" or "일"
        || (folded.Length >= 2 && Weekdays.Contains(" " + folded, StringComparison.Ordinal));
}
