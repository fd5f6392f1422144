"""Made-up sorties under the headers that logbook programs write. docs/logs.md has the sources."""

import pytest

from tests.support.tables import MINUTE, entries, problems, read

FOREFLIGHT = (
    "Date,AircraftID,From,To,TimeOut,TimeOff,TimeOn,TimeIn,OnDuty,OffDuty,TotalTime,PIC,Night,"
    "HobbsStart,HobbsEnd,TachStart,TachEnd,SimulatedFlight,GroundTraining,PilotComments"
)
# The minutes of each sortie, and the lines of the file.
EXPORTS = {
    "ForeFlight": (
        [76, 78],
        "ForeFlight Logbook Import",
        "Aircraft Table",
        "AircraftID,EquipmentType,TypeCode,Year,Make",
        "N700RB,aatd,,,Redbird",
        "Flights Table",
        "Date,Text,Text,Text,hhmm,hhmm,hhmm,hhmm,hhmm,hhmm,Decimal,Decimal",
        FOREFLIGHT,
        "2026-03-02,D-EXAA,AA,BB,08:15,08:22,09:38,09:45,,,1.5,1.5,0.0,34.5,36.0,0.00,0.00,0.0,0.0,",
        "2026-03-03,D-EXAA,AA,AA,,,,,,,1.3,1.3,0.0,0.00,0.00,0.00,0.00,0.0,0.0,Circuits",
        "2026-03-04,N700RB,,,,,,,,,0.0,0.0,0.0,0.00,0.00,0.00,0.00,2.0,0.0,",
        "2026-03-05,,,,,,,,,,0.0,0.0,0.0,0.00,0.00,0.00,0.00,0.0,1.5,Ground school",
    ),
    "MyFlightbook": (
        [162, 90],
        "Date,Flight ID,Tail Number,Display Tail,Aircraft ID,Ground Simulator,PIC,"
        "Total Flight Time,Total Flight Time (HH:MM),Hobbs Start,Hobbs End,Engine Start,Engine End,"
        "Engine Time,Flight Start,Flight End,Flying Time,Date of Signature",
        "2026-03-02,71,D-EXAA,D-EXAA,3660,,,,,0.00,0.00,2026-03-02 10:14:00Z,2026-03-02 12:56:00Z,"
        "2.7,,,,",
        "2026-03-03,72,D-EXAA,D-EXAA,3660,,1.5,1.5,1:30,0.00,0.00,,,,,,,2026-03-20",
    ),
    "LogTen": (
        [190],
        "flight_flightDate\taircraft_aircraftID\tflight_from\tflight_to\t"
        "flight_scheduledDepartureTime\tflight_actualDepartureTime\tflight_takeoffTime\t"
        "flight_landingTime\tflight_actualArrivalTime\tflight_totalTime\tflight_duration",
        "2026-03-02\tD-EXAA\tAA\tBB\t23:00\t23:29\t23:40\t02:50\t02:56\t3:27\t3:10",
    ),
    "LogTen by labels": (
        [90],
        "Date\tAircraft ID\tAircraft Type\tFrom\tTo\tOut\tIn\tTotal Time\tSim Inst\tSimulator\t",
        "2026-03-02\tD-EXAA\tC172\tAA\tBB\t09:00\t10:30\t1.5\t0.4\t\t",
    ),
    "FLYLOG": (
        [48],
        "DATE,AIRCRAFT_TYPE,AIRCRAFT_REGISTRATION,DURATION_BLOCK,TIME_BLOCK_START,TIME_BLOCK_END,"
        "DURATION_DUAL,DURATION_SIMULATOR,TIME_TAKEOFF,TIME_LANDING,DURATION_AIRBORNE",
        "2026-03-02,C172,D-EXAA,0:48,09:45,10:33,0:48,,,,",
    ),
    "Vereinsflieger": (
        [95, 18],
        "Datum;Lfz.;Pilot;Start;Landung;Flugzeit;Landungen;Off-Block;On-Block;Blockzeit in Minuten",
        "14.03.2026;D-EXAA;A;09:12;10:47;95;1;09:04;10:56;112",
        "15.03.2026;D-EXAA;A;17:05;17:23;18;3;16:58;17:31;33",
    ),
    "SkyDemon": (
        [67],
        "Departure Time,Departure Place,Arrival Time,Arrival Place,Aircraft Reg,PIC Time,,,Notes",
        "2026-03-02 14:46,AA,2026-03-02 15:53,AA,DEXAA,67,0,0,",
    ),
    "web-logbook": (
        [90],
        "Date,Departure Place,Departure Time,Arrival Place,Arrival Time,Aircraft Reg,Time SE,"
        "Time Total,SIM Type,SIM Time",
        "14/03/2026,AA,0815,BB,0945,D-EXAA,1:30,1:30,,",
        "15/03/2026,,,,,,,,FNPT,2:00",
    ),
    "CrewLounge": (
        [75, 55],
        "Date,AircraftReg,DepartureTime,ArrivalTime,TakeoffTime,LandingTime,TotalTime,SimTime",
        "2026-03-02,D-EXAA,08:15,09:50,08:25,09:40,1:35,",
        "2026-03-03,SIM-FNPT2,,,,,,2:00",
        "2026-03-04,D-EXAA,11:00,11:55,,,0:55,",
    ),
    "FAA columns": (
        [90],
        "Date,A/C Type,A/C Ident,From,To,PIC,Sim Inst,Day Ldg,Total",
        "03/14/2026,C172,D-EXAA,AA,BB,1.5h,0.2h,2,1.5h",
    ),
    "Flighty": (
        [70],
        "Date,Flight,From,To,Canceled,Gate Departure (Scheduled),Gate Departure (Actual),"
        "Take off (Scheduled),Take off (Actual),Landing (Actual),Gate Arrival (Actual),Tail Number",
        "2026-03-02,709,AA,BB,false,2026-03-02T09:00,2026-03-02T09:20,2026-03-02T09:10,"
        "2026-03-02T09:35,2026-03-02T10:45,2026-03-02T10:55,D-EXAA",
        "2026-03-03,710,BB,AA,True,2026-03-03T09:00,,,,,,D-EXAA",
    ),
    "myFlightradar24": (
        [450, 41],
        "Date,Flight number,From,To,Dep time,Arr time,Duration,Aircraft,Registration",
        "2026-03-02,X1,Montreal,Lyon,21:30:00,11:00:00,07:30:00,A330,D-EXAA",
        "2026-03-09,X2,Lyon,Nice,00:00:00,00:00:00,00:41:00,A330,D-EXAA",
    ),
    "PILOTLOG": (
        [100],
        "PILOTLOG_DATE;IS_PREVEXP;AC_ISSIM;AF_DEP;AF_ARR;TIME_DEP;TIME_DEPSCH;TIME_ARR;TIME_TO;"
        "TIME_LDG;TIME_AIR;TIME_MODE;TIME_TOTAL;AC_REG",
        "2026-03-02;FALSE;FALSE;AA;BB;06:10;06:00;08:15;06:25;08:05;100;UTC;125;D-EXAA",
        "2026-03-03;TRUE;FALSE;;;;;;;;;UTC;600;D-EXAA",
    ),
    "mccPILOTLOG": (
        [125],
        "MCC_DATE;AF_DEP;AF_ARR;TIME_DEP;TIME_ARR;AC_REG;TIME_TOTAL;TIME_IFR;AC_ISSIM;TO_DAY",
        "14/03/2026;AA;BB;06:10;08:15;D-EXAA;02:05;02:05;False;1",
        "15/03/2026;AA;AA;12:00;16:00;D-EXAA;04:00;;True;",
    ),
    "Logbook Pro": (
        [90],
        "DATE,AIRCRAFT MAKE & MODEL,AIRCRAFT IDENT,DURATION,Duty In,Duty Out,Total Duty,LEGS,"
        "SIMULATED INSTRUMENT,SIMULATOR",
        "3/14/2026,C172,D-EXAA,1.5,07:00,16:00,9.0,2,0.3,0",
        "3/16/2026,C172,TRAINER,0,,,,0,1,2.0",
    ),
    "OpenFlights": (
        [90, 60],
        "Date,From,To,Flight_Number,Distance,Duration,Reason,Plane,Registration,Plane_OID",
        "2026-03-02 21:25:00,AA,BB,X1,372,01:30,B,A319,D-EXAA,12",
        "2026-03-13,BB,AA,X2,372,01:00,B,A319,D-EXAA,12",
    ),
    "Flightradar24 summary": (
        [90],
        "fr24_id,flight,type,reg,datetime_takeoff,runway_takeoff,datetime_landed,flight_time,"
        "first_seen,flight_ended",
        "3a,X1,A320,D-EXAA,2026-03-02T23:10:00Z,09,2026-03-03T00:40:00Z,5400,"
        "2026-03-02T22:55:00Z,true",
    ),
    "nycflights13": (
        [130, 150],
        "year,month,day,dep_time,sched_dep_time,arr_time,tailnum,air_time,hour,minute,time_hour",
        "2026,3,2,617,615,850,D-EXAA,130,6,15,2026-03-02T11:00:00Z",
        "2026,3,3,1042,1040,1340,D-EXAA,150,10,40,2026-03-03T15:00:00Z",
    ),
    "Startkladde": (
        [37],
        "Datum,Nummer,Kennzeichen,Startzeit,Landezeit,Flugdauer,Kennzeichen Schleppflugzeug,DBID",
        "2026-03-02,1,D-EXAA,10:00,10:37,0:37,D-EZZZ,811",
    ),
    "BTS on-time": (
        [310],
        "YEAR,MONTH,DAY_OF_MONTH,FL_DATE,TAIL_NUM,CRS_DEP_TIME,DEP_TIME,TAXI_OUT,WHEELS_OFF,"
        "WHEELS_ON,ARR_TIME,CANCELLED,CRS_ELAPSED_TIME,ACTUAL_ELAPSED_TIME,AIR_TIME",
        "2026,3,2,2026-03-02,D-EXAA,0900,0855,20.00,0915,1125,1132,0.00,385.00,337.00,310.00",
        "2026,3,3,2026-03-03,D-EXAA,0900,,,,,,1.00,385.00,,",
    ),
}


@pytest.mark.parametrize("program", EXPORTS)
def test_a_programs_export_gives_its_flight_time(saved, program):
    minutes, *lines = EXPORTS[program]
    flights = entries(saved(*lines), tails=["D-EXAA"])
    assert [(f.tail, f.duration / MINUTE) for f in flights] == [("D-EXAA", m) for m in minutes]


@pytest.mark.parametrize(
    "program", ["ForeFlight", "MyFlightbook", "LogTen", "PILOTLOG", "BTS on-time"]
)
def test_a_built_in_layout_is_recognised(saved, program):
    [table] = read(saved(*EXPORTS[program][1:]), tails=["D-EXAA"])
    assert table.reading.layout == program


def test_capzlogs_airborne_time_of_zero_asks_for_block_time(saved):
    path = saved(
        "Departure,Arrival,Off Block,On Block,Block,Takeoff,Landing,Airborne,Aircraft,VFR",
        "AA,BB,3/15/2026 04:00,3/15/2026 06:07,2:07,,,0:00,D-EXAA,2:07",
    )
    assert 'tables.time = "block"' in problems(path)[0]
    assert entries(path, time="block")[0].duration == 127 * MINUTE


def test_waders_midnights_are_not_taken_for_times(saved):
    path = saved(
        "isPreviousExperience,isSimulator,flightDate,startTime,takeoffTime,landingTime,"
        "parkingTime,aircraftTailnumber,totalTime",
        "false,false,2026-03-02,11:03,00:00,12:04,00:00,D-EXAA,",
    )
    assert any("left out" in problem or "no time" in problem for problem in problems(path))
