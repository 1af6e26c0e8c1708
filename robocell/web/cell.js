export default function ({ data, parentElement }) {
  parentElement.querySelector("svg")?.remove();
  const scene = buildScene(parentElement, data);
  scene.stations.forEach((station, index) => {
    station.status.textContent = data.handling[index];
    station.detail.textContent = "to pick or place";
  });
  labelTravel(scene, data.travel);
  if (data.parking) scene.parking.count.textContent = `parking for ${data.parking}`;
  poseRobot(scene, data.ring ? 0.5 : 1, data.ring ? 0.5 : 1, 0, 0, []);
}
