namespace RelayBc.Tests.Inputs;

[TestClass]
public class WiringTests : Scratch
{
    [TestMethod]
    [DataRow("esp32", 22, 23)]
    [DataRow("esp32-s3", 15, 16)]
    public void TheSecondUartThatAProfileSuggestsIsStored(string board, int receivePin, int transmitPin)
    {
        string text = ProfileFile.BuiltInText(board)!.Replace("# service_", "service_");
        DeviceSettings s = SettingsCodec.Decode(SettingsCodec.Encode(ProfileFile.Parse(text, board).Build().Settings))!;
        Assert.AreEqual((receivePin, transmitPin, 921600), (s.ServiceReceivePin, s.ServiceTransmitPin, s.ServiceBaud));
        Assert.IsFalse(ProfileFile.Load(board).Build().Settings.HasServicePort);
    }

    [TestMethod]
    [DataRow("service_rx_pin = 22", "also needs board.service_tx_pin")]
    [DataRow("service_tx_pin = 49", "from 0 to 48")]
    [DataRow("service_baud = 115200", "also needs board.service_rx_pin")]
    [DataRow("service_rx_pin = 4\nservice_tx_pin = 23", "service_rx_pin is also a radio or heartbeat pin")]
    [DataRow("service_rx_pin = 22\nservice_tx_pin = 21", "service_tx_pin is also a radio or heartbeat pin")]
    [DataRow("service_rx_pin = 22\nservice_tx_pin = 22", "is also service_rx_pin")]
    [DataRow("service_rx_pin = -1\nservice_tx_pin = 23", "from 0 to 48")]
    [DataRow("service_rx_pin = 22\nservice_tx_pin = 34", "service_tx_pin is absent, input-only")]
    [DataRow("service_rx_pin = 22\nservice_tx_pin = 23\nservice_baud = 0", "from 115200")]
    public void AMistakeInTheSecondUartIsNamed(string keys, string cause)
    {
        Write("board.toml", ProfileFile.BuiltInText("esp32")!.Replace("[board]", $"[board]\n{keys}"));
        Refused("simulate --board @board.toml", "board.toml, line", cause);
    }

    [TestMethod]
    [DataRow("esp32", "rx_pin = 4", "rx_pin = 0", "boot mode")]
    [DataRow("esp32", "tx_pin = 18", "tx_pin = 2", "boot mode")]
    [DataRow("esp32", "heartbeat_pin = 21", "heartbeat_pin = 12", "voltage")]
    [DataRow("esp32", "[board]", "[board]\nservice_rx_pin = 12\nservice_tx_pin = 23", "voltage")]
    [DataRow("esp32-s3", "rx_pin = 4", "rx_pin = 0", "boot mode")]
    [DataRow("esp32-s3", "tx_pin = 18", "tx_pin = 45", "voltage")]
    [DataRow("esp32-s3", "heartbeat_pin = 21", "heartbeat_pin = 46", "boot mode")]
    public void AStrappingPinIsRefusedBeforeThePortIsOpened(string board, string good, string bad, string harm)
    {
        Write("board.toml", ProfileFile.BuiltInText(board)!.Replace(good, bad));
        const string provision = "provision --board @board.toml --port @missing-port";
        Refused(provision, "board.toml, line", "strapping pin", harm, "--allow-strapping-pins");
        Assert.DoesNotContain("missing-port", Run(provision).Error);
        Assert.Contains("missing-port", Run($"{provision} --allow-strapping-pins").Error);

        DeviceSettings settings = ProfileFile.Load(PathOf("board.toml")).Build().Settings;
        Assert.IsNotNull(SettingsCodec.Decode(SettingsCodec.Encode(settings)));
    }

    [TestMethod]
    public void TheEsp32sStrappingPinsAreOrdinaryOnAnS3()
    {
        Profile profile = ProfileFile.Load("esp32-s3").With("board.rx_pin", 2).With("board.tx_pin", 12).Build();
        Assert.IsNull(Wiring.FindStrappingPin(profile.Target!, profile.Settings));
    }
}
