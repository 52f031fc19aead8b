using System.IO.Compression;
using System.Xml;

namespace ActorPortfolio.Data.Tables;

/// <summary>
/// Rewrites a workbook as Excel itself would have. The standard allows more than ExcelDataReader takes: the strict
/// namespaces, "true" for 1, attributes left to their defaults, and parts under other names.
/// </summary>
internal static class PlainXlsx
{
    private const string Strict = "http://purl.oclc.org/ooxml/";
    private const string Transitional = "http://schemas.openxmlformats.org/";

    /// <summary>Whether the library would misread the workbook without a complaint.</summary>
    public static bool IsNeeded(ZipArchive archive) =>
        Renames(archive).Count > 0
        || CountsFrom1904(archive)
        || WorkbookHas(archive, xml => xml.NamespaceURI.StartsWith(Strict, StringComparison.Ordinal));

    public static bool CountsFrom1904(ZipArchive archive) => WorkbookHas(
        archive, xml => xml.LocalName == "workbookPr" && xml.GetAttribute("date1904")?.Trim() is "true" or "1");

    public static MemoryStream Rewrite(ZipArchive archive)
    {
        var renames = Renames(archive);
        var bytes = new MemoryStream();
        using (var plain = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive.Entries)
            {
                var path = PathOf(entry);
                if (path.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)
                    && Path.GetExtension(path).ToLowerInvariant() is ".xml" or ".rels")
                {
                    var copy = plain.CreateEntry(renames.GetValueOrDefault(path, path), CompressionLevel.Fastest);
                    using var reader = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
                    using var writer = XmlWriter.Create(copy.Open(), new XmlWriterSettings { CloseOutput = true });
                    Copy(reader, writer);
                }
            }
        }

        bytes.Position = 0;
        return bytes;
    }

    private static bool WorkbookHas(ZipArchive archive, Func<XmlReader, bool> isSought)
    {
        if (archive.GetEntry("xl/workbook.xml") is not { } workbook)
        {
            return false;
        }

        using var xml = XmlReader.Create(workbook.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (isSought(xml))
            {
                return true;
            }
        }

        return false;
    }

    private static string PathOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/').TrimStart('/');

    // The library looks for these parts under Excel's names, such as xl/workbook.xml for xl/workbook2.xml.
    private static Dictionary<string, string> Renames(ZipArchive archive)
    {
        var renames = new Dictionary<string, string>(StringComparer.Ordinal);
        var paths = archive.Entries.Select(PathOf).ToList();
        foreach (var stem in (string[])["xl/workbook", "xl/_rels/workbook", "xl/styles", "xl/sharedStrings"])
        {
            var usual = stem + (stem.Contains("_rels", StringComparison.Ordinal) ? ".xml.rels" : ".xml");
            var other = paths.Find(path => path.StartsWith(stem, StringComparison.OrdinalIgnoreCase)
                && Path.GetExtension(path) == Path.GetExtension(usual));
            if (other is not null && !paths.Contains(usual))
            {
                renames[other] = usual;
            }
        }

        return renames;
    }

    private static void Copy(XmlReader reader, XmlWriter writer)
    {
        reader.MoveToContent();
        while (!reader.EOF)
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Element when IsOnlyLooks(reader.LocalName):
                    reader.Skip();
                    continue;
                case XmlNodeType.Element:
                    CopyStart(reader, writer);
                    break;
                case XmlNodeType.EndElement:
                    writer.WriteFullEndElement();
                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace:
                    writer.WriteString(reader.Value);
                    break;
            }

            reader.Read();
        }
    }

    private static bool IsOnlyLooks(string element) =>
        element is "cols" or "sheetFormatPr" or "dimension" or "headerFooter" or "sheetViews" or "extLst"
            or "AlternateContent" or "conditionalFormatting" or "dxfs";

    private static void CopyStart(XmlReader reader, XmlWriter writer)
    {
        var element = reader.LocalName;
        var isEmpty = reader.IsEmptyElement;
        writer.WriteStartElement(element, Usual(reader.NamespaceURI));
        while (reader.MoveToNextAttribute())
        {
            var isDeclaration = reader.Prefix == "xmlns" || reader.Name == "xmlns";
            if (!isDeclaration && (element != "row" || reader.Name == "r"))
            {
                var value = UsualValue(element, reader.LocalName, reader.Value);
                var prefix = reader.Prefix == "xml" ? "xml" : null;
                writer.WriteAttributeString(prefix, reader.LocalName, Usual(reader.NamespaceURI), value);
            }
        }

        if (isEmpty)
        {
            writer.WriteEndElement();
        }
    }

    private static string UsualValue(string element, string attribute, string value) => (element, attribute) switch
    {
        ("Relationship", "Type") => Usual(value),
        ("workbookPr" or "xf", _) when value.Trim() == "true" => "1",
        ("workbookPr" or "xf", _) when value.Trim() == "false" => "0",

        // The built-in date formats of Chinese, Japanese and Korean spreadsheets.
        ("xf", "numFmtId") when int.TryParse(value, out var id) && id is (>= 27 and <= 31) or 36 or 57 or 58 => "14",
        _ => value,
    };

    // …/ooxml/spreadsheetml/main becomes …/spreadsheetml/2006/main.
    private static string Usual(string name)
    {
        var parts = name.StartsWith(Strict, StringComparison.Ordinal) ? name[Strict.Length..].Split('/', 2) : [];
        return parts is [var family, var rest] ? $"{Transitional}{family}/2006/{rest}" : name;
    }
}
