using System.Net;

namespace RelayBc.Simulator;

/// <summary>One page that needs nothing else: no script, and its pictures inside it.</summary>
internal static class HtmlReport
{
    public static void Write(TextWriter page, string headline, IEnumerable<TextTable> tables, string solver, Timeline timeline)
    {
        page.WriteLine($$"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>relaybc simulation</title>
            <style>
            body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff; max-width: 1000px; margin: 2em auto; padding: 0 1em; }
            div { overflow-x: auto; margin: 1.5em 0; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: .3em .8em; border-bottom: 1px solid #ccc; text-align: right; }
            th:first-child, td:first-child { text-align: left; }
            img { max-width: 100%; }
            </style>
            <h1>relaybc simulation</h1>
            <p>{{Escape(headline)}}</p>
            """);
        foreach (TextTable table in tables)
        {
            page.WriteLine($"<div><table>{Row("th", table.Headings)}{string.Concat(table.Rows.Select(row => Row("td", row)))}</table></div>");
        }

        page.WriteLine($"<h2>Block by block, with {Escape(solver)}</h2>");
        page.WriteLine($"<p>Each point is {(timeline.BlocksPerPoint == 1 ? "one block" : $"the mean of {timeline.BlocksPerPoint:N0} blocks")}.</p>");
        foreach (LineChart chart in timeline.Charts())
        {
            page.WriteLine($"""<img alt="{Escape(chart.Title)} against time" src="data:image/png;base64,{Convert.ToBase64String(ChartImage.Png([chart], 1000, 340))}">""");
        }

        page.WriteLine("</html>");
    }

    private static string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);
}
