"""One small network as OpenDSS, CIM and CYME describe it, and another as a BDGD."""

import struct

import numpy as np

DSS = """clear
new circuit.twin bus1=s basekv=12.47 pu=1.02 r1=0 x1=1e-6 r0=0 x0=1e-6
set earthmodel=carson
new linecode.main nphases=3 r1=0.3 x1=0.4 r0=0.6 x0=1.2 c1=0 c0=0 units=km
new wiredata.w rac=0.2 runits=km gmrac=0.8 gmrunits=cm radius=1 radunits=cm
new linegeometry.g nconds=4 nphases=3 reduce=yes units=m
~ cond=1 wire=w x=-1 h=9 units=m cond=2 wire=w x=0.2 h=9 units=m
~ cond=3 wire=w x=1 h=9 units=m cond=4 wire=w x=0 h=7.5 units=m
new line.l1 bus1=s bus2=a linecode=main length=2 units=km
new line.l2 bus1=a bus2=b geometry=g length=1.5 units=km
new line.l3 bus1=s bus2=e linecode=main length=1 units=km
new line.l4 bus1=a.2 bus2=c.2 phases=1 rmatrix=[0.4] xmatrix=[0.666667] cmatrix=[0] length=1
new transformer.t buses=[b d] conns=[delta wye] kvs=[12.47 0.48] kvas=[500 500]
~ %rs=[0.6 0.6] xhl=4.8
new load.b1 bus1=b.1 phases=1 kv=7.2 kw=900 kvar=300 vminpu=0.5
new load.c bus1=c.2 phases=1 kv=7.1996 kw=400 kvar=100 vminpu=0.5 model=2
new load.d bus1=d kv=0.48 kw=300 kvar=150 vminpu=0.5
new load.e bus1=e kv=12.47 kw=600 kvar=200 conn=delta vminpu=0.5
new capacitor.k bus1=b kv=12.47 kvar=300
set voltagebases=[12.47 0.48]
calcvoltagebases
"""
PLACES_M = ((-1, 9), (0.2, 9), (1, 9), (0, 7.5))
RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'


def cim_text():
    parts = [f'<rdf:RDF {RDF} xmlns:cim="http://iec.ch/TC57/CIM100#">']

    def add(kind, key, **values):
        parts.append(f'<cim:{kind} rdf:ID="_{key}">')
        for name, value in ({"name": key} | values).items():
            target = value if name[0].islower() else f"#_{value}"
            if name[0].isupper() or str(value).startswith("http"):
                parts.append(f' <cim:{kind}.{name} rdf:resource="{target}"/>')
            else:
                parts.append(f" <cim:{kind}.{name}>{value}</cim:{kind}.{name}>")
        parts.append(f"</cim:{kind}>")

    def device(kind, key, buses, **values):
        add(kind, key, **values)
        for at, bus in enumerate(buses.split(), 1):
            ends = {"ConductingEquipment": key, "ConnectivityNode": bus}
            add("Terminal", f"{key}_{at}", sequenceNumber=at, **ends)

    def phase(letter):
        return f"http://iec.ch/TC57/CIM100#SinglePhaseKind.{letter}"

    add("BaseVoltage", "mv", nominalVoltage=12470)
    for bus in "sabcde":
        add("ConnectivityNode", bus)
    for bus in ("s1", "a1"):
        add("ConnectivityNode", bus)
    device("EnergySource", "grid", "s", nominalVoltage=12470, voltageMagnitude=12470 * 1.02)
    add("PerLengthSequenceImpedance", "main", r=3e-4, x=4e-4, r0=6e-4, x0=12e-4)
    device("Breaker", "cb", "s s1", normalOpen="false", ratedCurrent=600)
    device("LoadBreakSwitch", "sw", "a a1", normalOpen="false")
    device("LoadBreakSwitch", "tie", "e b", normalOpen="true")
    device("ACLineSegment", "l1", "s1 a", length=2000, PerLengthImpedance="main")
    device("ACLineSegment", "l3", "s e", length=1000, PerLengthImpedance="main")
    device("ACLineSegment", "l4", "a c", length=1000, PerLengthImpedance="main")
    add("ACLineSegmentPhase", "l4b", ACLineSegment="l4", phase=phase("B"))
    add("OverheadWireInfo", "w", rAC25=2e-4, gmr=0.008, radius=0.01)
    add("WireSpacingInfo", "g")
    device("ACLineSegment", "l2", "a1 b", length=1500, WireSpacingInfo="g")
    for at, (letter, (x, y)) in enumerate(zip("ABCN", PLACES_M, strict=True), 1):
        add("WirePosition", f"g{at}", WireSpacingInfo="g", sequenceNumber=at, xCoord=x, yCoord=y)
        own = {"phase": phase(letter), "sequenceNumber": at}
        add("ACLineSegmentPhase", f"l2{letter}", ACLineSegment="l2", WireInfo="w", **own)
    device("PowerTransformer", "t", "b d")
    for at, (volts, way) in enumerate(((12470, "D"), (480, "Yn")), 1):
        base_ohm = volts**2 / 500e3
        add(
            "PowerTransformerEnd", f"t{at}", PowerTransformer="t", Terminal=f"t_{at}",
            endNumber=at, ratedU=volts, ratedS=500e3, r=0.006 * base_ohm, x=0.024 * base_ohm,
            connectionKind=f"http://iec.ch/TC57/CIM100#WindingConnection.{way}",
            phaseAngleClock=at - 1,
        )  # fmt: skip
    add("LoadResponseCharacteristic", "z", pConstantImpedance=100, qConstantImpedance=100)
    device("EnergyConsumer", "lb", "b", p=900e3, q=300e3, customerCount=30)
    add("EnergyConsumerPhase", "lba", EnergyConsumer="lb", phase=phase("A"))
    device("EnergyConsumer", "lc", "c", p=400e3, q=100e3, LoadResponse="z")
    add("EnergyConsumerPhase", "lcb", EnergyConsumer="lc", phase=phase("B"))
    device("EnergyConsumer", "ld", "d", p=300e3, q=150e3)
    way = "http://iec.ch/TC57/CIM100#PhaseShuntConnectionKind.D"
    device("EnergyConsumer", "le", "e", p=600e3, q=200e3, phaseConnection=way)
    device("LinearShuntCompensator", "k", "b", nomU=12470, bPerSection=300e3 / 12470**2)
    device("StaticVarCompensator", "svc", "e")
    add("Customer", "someone", name="A private name")
    return "\n".join([*parts, "</rdf:RDF>"])


_HEAD = "[GENERAL]\nCYME_VERSION=8.02\n[SI]\n"
_SPACING = ",".join(
    f"PosOf{n}_{axis}" for n in ("Cond1", "Cond2", "Cond3", "NeutralCond") for axis in "XY"
)
CYME = {
    "network.txt": _HEAD + """[NODE]
FORMAT_NODE=NodeID,CoordX,CoordY
s,0,0
a,200,0
b,350,0
c,200,-100
d,350,-50
e,100,100
[SOURCE]
FORMAT_SOURCE=SourceID,NodeID,NetworkID
station,s,one
[SECTION]
FORMAT_SECTION=SectionID,FromNodeID,ToNodeID,Phase
FORMAT_FEEDER=NetworkID,HeadNodeID
FEEDER=one,s
l1,s,a,ABC
l2,a,b,ABC
l3,s,e,ABC
l4,a,c,B
t,b,d,ABC
link,e,b,ABC
[OVERHEADLINE SETTING]
FORMAT_OVERHEADLINESETTING=SectionID,LineCableID,Length
l1,main,2000
l3,main,1000
l4,main,1000
[OVERHEAD BYPHASE SETTING]
FORMAT_OVERHEADBYPHASESETTING=SectionID,CondID_A,CondID_B,CondID_C,CondID_N,SpacingID,Length
l2,w,w,w,w,g,1500
[TRANSFORMER SETTING]
FORMAT_TRANSFORMERSETTING=SectionID,EqID,DeviceNumber,Conn
t,unit,t,1
[BREAKER SETTING]
FORMAT_BREAKERSETTING=SectionID,Location,EqID,DeviceNumber,ClosedPhase,RC
l1,S,big,cb,ABC,1
[SWITCH SETTING]
FORMAT_SWITCHSETTING=SectionID,Location,EqID,DeviceNumber,ClosedPhase,RC
l2,S,small,sw,ABC,0
link,S,small,tie,None,0
[SHUNT CAPACITOR SETTING]
FORMAT_SHUNTCAPACITORSETTING=SectionID,DeviceNumber,Location,Connection,ThreePhaseKVAR,KV
l2,k,L,Y,300,7.19956
[STATCOM SETTING]
FORMAT_STATCOMSETTING=SectionID,DeviceNumber
l3,svc
""",
    "equipment.txt": _HEAD + f"""[SUBSTATION]
FORMAT_SUBSTATION=ID,MVA,KVLL,KVLLdesired
station,20,12.47,12.7194
[LINE]
FORMAT_LINE=ID,Amps,R1,X1,R0,X0
main,400,0.3,0.4,0.6,1.2
[CONDUCTOR]
FORMAT_CONDUCTOR=ID,Diameter,GMR,R25,Amps
w,2,0.8,0.2,400
[SPACING TABLE FOR LINE]
FORMAT_SPACINGTABLEFORLINE=ID,{_SPACING}
g,{",".join(str(size) for place in PLACES_M for size in place)}
[TRANSFORMER]
FORMAT_TRANSFORMER=ID,Type,KVA,KVLLprim,KVLLsec,Z1,XR
unit,2,500,12.47,0.48,4.94773,4
[BREAKER]
FORMAT_BREAKER=ID,Amps
big,600
[SWITCH]
FORMAT_SWITCH=ID,Amps
small,400
""",
    "load.txt": _HEAD + """[CUSTOMER CLASS]
FORMAT_CUSTOMERCLASS=ID,ConstantPower,ConstantCurrent,ConstantImpedance
Z,0,0,100
[LOADS]
FORMAT_LOADS=SectionID,DeviceNumber,Location,Connection
l2,lb,L,0
l4,lc,L,0
t,ld,L,0
l3,le,L,2
[CUSTOMER LOADS]
FORMAT_CUSTOMERLOADS=SectionID,DeviceNumber,CustomerNumber,CustomerType,LoadPhase,ValueType,Value1,Value2,NumberOfCustomer
l2,lb,A private name,P,A,0,900,300,30
l4,lc,2,Z,B,0,400,100,
t,ld,3,P,ABC,2,300,89.44272,
l3,le,4,P,ABC,0,600,200,
""",
}  # fmt: skip


def write_cyme(folder, **changed):
    folder.mkdir(exist_ok=True)
    for name, text in (CYME | changed).items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def bdgd_layers():
    """Feeders F1 and F2 have a tie, which names only F1's side. F3 stands alone."""
    points = {f"{feeder}{k}": (-52.0101 + k / 100, -28.0707 + row / 100)
              for row, feeder in enumerate("ABC") for k in range(5)}  # fmt: skip
    points |= {"A1": points["A0"], "B1": points["B0"], "A3": points["A2"], "B2": points["A4"]}

    def between(name, feeder, one, other, **more):
        ends = {"COD_ID": name, "CTMT": feeder, "PAC_1": one, "PAC_2": other, "FAS_CON": "ABC"}
        return ends | more | {"shape": [points.get(end, points[one]) for end in (one, other)]}

    def segment(*ends):
        return between(*ends, TIP_CND="c", COMP=2000.0)

    def switch(*ends, kind="16", state="F"):
        row = between(*ends, TIP_UNID=kind, P_N_OPE=state, TLCD="1" if kind == "29" else "0")
        return row | {"shape": row["shape"][:1]}

    def customer(point, feeder, kwh, dic_h, unit=""):
        months = {f"ENE_{m:02d}": kwh * (1 + m / 10) for m in range(1, 13)}
        own = {"PAC": point, "CTMT": feeder, "UNI_TR_MT": unit, "FAS_CON": "ABCN", "TIP_CC": "day"}
        return own | {"CONJ": "7", "DIC_01": dic_h, "LGRD": "A private street"} | months

    unit = between("TR1", "F1", "A4", "L1", FAS_CON_P="ABC", FAS_CON_S="ABCN", TEN_LIN_SE=0.38)
    unit |= {"POT_NOM": 150.0, "PER_FER": 0.0, "PER_TOT": 2250.0, "shape": unit["shape"][:1]}
    hours = {f"POT_{k:02d}": 1.0 + (72 < k <= 84) for k in range(1, 97)}
    return {
        "BASE": [{"DAT_FNL": "31/12/2024"}],
        "CTMT": [{"COD_ID": f"F{k}", "SUB": "S" + "112"[k - 1], "PAC_INI": f"{head}0",
                  "TEN_NOM": "49", "TEN_OPE": 1.02} for k, head in enumerate("ABC", 1)],
        "SEGCON": [{"COD_ID": "c", "R1": 0.5, "X1": 0.4, "CNOM": 200.0, "CMAX": 240.0}],
        "SSDMT": [segment("1", "F1", "A1", "A2"), segment("2", "F1", "A3", "A4"),
                  segment("3", "F2", "B1", "B2"), segment("4", "F3", "C0", "C1")],
        "UNSEMT": [switch("DJ1", "F1", "A0", "A1", kind="29"), switch("CH1", "F1", "A2", "A3"),
                   switch("DJ2", "F2", "B0", "B1", kind="29"),
                   switch("NA1", "F1", "A4", "loose", state="A")],
        "UNTRMT": [unit],
        "UCBT_tab": [customer("L1", "F1", 8000.0, dic_h, "TR1") for dic_h in (1.0, 3.0)],
        "UCMT_tab": [customer("B2", "F2", 200_000.0, 8.0), customer("C1", "F3", 50_000.0, 4.0)],
        "CRVCRG": [{"COD_ID": "day", "TIP_DIA": day} | hours for day in ("DU", "SA", "DO")],
    }  # fmt: skip


def write_bdgd(path, layers):
    from pyogrio.raw import write

    for name, rows in layers.items():
        fields = [key for key in rows[0] if key != "shape"]
        kinds = [object if isinstance(rows[0][key], str) else float for key in fields]
        cells = [np.array([row[k] for row in rows], t) for k, t in zip(fields, kinds, strict=True)]
        shapes, more = None, {}
        if "shape" in rows[0]:
            shapes = np.array([_wkb(row["shape"]) for row in rows], object)
            more = {"geometry_type": "Point" if len(rows[0]["shape"]) == 1 else "LineString"}
            more["crs"] = "EPSG:4674"
        write(str(path), shapes, cells, fields, layer=name, driver="OpenFileGDB", **more)
    return path


def _wkb(points):
    head = struct.pack("<BI", 1, 1) if len(points) == 1 else struct.pack("<BII", 1, 2, len(points))
    return head + b"".join(struct.pack("<2d", *point) for point in points)
