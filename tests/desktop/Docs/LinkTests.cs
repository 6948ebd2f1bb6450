using System.Text.RegularExpressions;

namespace RelayBc.Tests.Docs;

[TestClass]
public partial class LinkTests
{
    [TestMethod]
    public void EveryLinkInTheManualLeadsSomewhere()
    {
        var pages = Manual.Pages.Append("examples/c-radio/README.md")
            .Select(page => Path.Combine(NanoProject.Root, page));
        var links = pages.SelectMany(page => Link().Matches(Manual.Text(page)).Select(link => (page, link))).ToList();
        var broken = links.Where(found => !Leads(found.page, found.link.Groups[1].Value, found.link.Groups[2].Value));
        Assert.IsGreaterThan(50, links.Count);
        Assert.AreEqual("", string.Join('\n', broken.Select(found => $"{found.page}: {found.link}")));
    }

    private static bool Leads(string page, string file, string anchor)
    {
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target) && (anchor == "" || Anchors(target).Contains(anchor));
    }

    private static IEnumerable<string> Anchors(string page) => Manual.Text(page).Split('\n')
        .Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading, "").Trim().ToLowerInvariant().Replace(' ', '-'));

    /// <summary>A link within the project: its file, and its anchor.</summary>
    [GeneratedRegex(@"\]\(([^):#]*)#?([^):]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
